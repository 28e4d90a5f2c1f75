// Tracks a peak that jumps.  Run: dotnet build -c Release && dotnet fsi docs/examples/track.fsx
#I "../../Dynopt.Shell/bin/Release/net10.0"
#r "Dynopt.Core.dll"

open Dynopt
open Dynopt.FSharp

let peakAt centre (x: float[]) = -abs (x[0] - centre) - abs x[1]

let best =
    Track.maximize [ 0.0, 10.0; -1.0, 1.0 ]
    |> Track.run 1000 (peakAt 3.0)
    |> Track.changed
    |> Track.run 1000 (peakAt 7.0)
    |> Track.best

match best with
| Some found when abs (found.Point[0] - 7.0) < 0.01 -> printfn $"best x = %.3f{found.Point[0]}, {found.Age} evaluations old"
| other -> failwith $"lost the peak: {other}"

// One point at a time, and through a checkpoint.
let step optimizer = optimizer |> Track.tell (optimizer |> Track.ask |> peakAt 3.0)

match Track.maximize [ 0.0, 10.0; -1.0, 1.0 ] |> step |> step |> Track.save |> Track.restore with
| Ok restored -> printfn $"restored after {restored.Evaluations} evaluations"
| Error reason -> failwith reason

// A running plant: start where it stands, move in small steps, keep the heat under 100, and park at the best point.
let axes = [ Bound.Linear(0.0, 10.0).Named("gain").WithMaxStep 0.2; Bound.Whole(-3.0, 3.0).WithMaxStep 1.0 ]

let measure (x: float[]) =
    async { return Track.reading (-((x[0] - 3.0) ** 2.0) - 0.2 * x[1] ** 2.0) [ "heat", 20.0 * x[0]; "gain", x[0] ] }

let loop = PlantLoop(Track.maximizeOnline axes [ 4.0; 1.0 ] |> Track.withLimits [ Limit.AtMost("heat", 100.0) ])

let evaluate point =
    async {
        let! reading = measure point
        loop.TellReading reading
    }

try
    Async.RunSynchronously(async { for _ in 1..500 do do! evaluate (loop.Ask()) })
finally
    Async.RunSynchronously(async { for point in loop.Park() do do! evaluate point })

match Track.best loop.Optimizer with
| Some found when loop.Optimizer.IsParked && abs (found.Point[0] - 3.0) < 0.1 -> printfn $"parked at gain %.3f{found.Point[0]}"
| other -> failwith $"lost the peak: {other}"
