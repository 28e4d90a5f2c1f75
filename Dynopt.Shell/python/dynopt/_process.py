"""The child process: finding it, exchanging lines with it, and saying why it stopped."""

import shutil
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from types import FrameType
from typing import IO, cast

_KEPT_MESSAGES = 20


class DynoptError(RuntimeError):
    """The `dynopt` command is missing, has refused what it was given, or has stopped."""


class Process:
    """`dynopt` with these arguments. What it writes to its stderr is passed on to ours."""

    def __init__(self, arguments: Sequence[str]) -> None:
        command = shutil.which("dynopt")
        if command is None:
            raise DynoptError(
                "The dynopt command is not on the PATH. Install it as Dynopt's README says, and add its folder "
                "(usually ~/.dotnet/tools) to the PATH."
            )
        # In a session of its own it outlives a Ctrl-C, so that the caller can still park.
        self._child = subprocess.Popen(
            [command, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._input, self._output = cast(IO[str], self._child.stdin), cast(IO[str], self._child.stdout)
        self._messages: deque[str] = deque(maxlen=_KEPT_MESSAGES)
        self._relay = threading.Thread(target=self._relay_messages, daemon=True)
        self._relay.start()

    def send(self, line: str) -> None:
        try:
            print(line, file=self._input, flush=True)
        except OSError:
            raise self._stopped() from None

    def receive(self) -> str:
        line = self._output.readline()
        if not line:
            raise self._stopped()
        return line

    def close(self) -> str:
        """Ends its input, waits for it, and returns the last line that it printed meanwhile."""
        with suppress(OSError):
            self._input.close()
        lines = [] if self._output.closed else self._output.readlines()
        self._output.close()
        self._child.wait()
        self._relay.join()
        return lines[-1] if lines else ""

    def kill(self) -> None:
        self._child.kill()
        self.close()

    def _stopped(self) -> DynoptError:
        self.close()
        return DynoptError(f"dynopt exited with code {self._child.returncode}. {''.join(self._messages)}".strip())

    def _relay_messages(self) -> None:
        with cast(IO[str], self._child.stderr) as messages:
            for line in messages:
                self._messages.append(line)
                # The pipe must be drained even if our own stderr is gone.
                with suppress(OSError, ValueError, AttributeError):
                    sys.stderr.write(line)


@contextmanager
def ctrl_c_deferred() -> Iterator[None]:
    """Holds one Ctrl-C back until the block ends, so that no line is left without its answer. A second acts at once."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return

    pressed: list[FrameType | None] = []

    def defer(number: int, frame: FrameType | None) -> None:
        pressed.append(frame)
        if len(pressed) > 1:
            handler(number, frame)

    signal.signal(signal.SIGINT, defer)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if len(pressed) == 1:
        handler(signal.SIGINT, pressed[0])
