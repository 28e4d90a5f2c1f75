/// A small multi-swarm. check.fsx tests it, and Herds.fsproj builds it as a plugin.
module Herds

open Dynopt
open Dynopt.FSharp

let count = Parameter.Whole("herds", 8, 1, 100, "Herds.")
let size = Parameter.Whole("size", 5, 1, 100, "Points that a herd tries in a step.")
let radius = Parameter.Number("radius", 20, 0, 100, "Of two herds that come this near, the worse is removed.")

type Activity =
    | Searching of spread: float
    | Asleep

type Herd =
    { Members: float[][]
      Best: float[]
      Value: float
      Activity: Activity }

let distance (a: Herd) (b: Herd) =
    Array.map2 (fun x y -> (x - y) * (x - y)) a.Best b.Best |> Array.sum |> sqrt

let spawn (context: StepContext) =
    let point = Step.randomPoint context

    { Members = [| point |]
      Best = point
      Value = Step.evaluate context point
      Activity = Searching(context.Box.Width / 10.0) }

/// Tries points around the best. The spread grows after a success and shrinks after a failure, until the herd sleeps.
let search size (context: StepContext) herd =
    match herd.Activity with
    | Asleep -> herd
    | Searching spread ->
        let nudge x = context.Box.Clamp(x + spread * context.Random.Normal())
        let members = Array.init size (fun _ -> Array.map nudge herd.Best)
        let point, value = members |> Step.evaluateAll context |> Array.zip members |> Array.maxBy snd

        if value > herd.Value then
            { Members = members; Best = point; Value = value; Activity = Searching(spread * 1.2) }
        elif spread > context.Box.Width / 2000.0 then
            { herd with Members = members; Activity = Searching(spread * 0.6) }
        else
            { herd with Members = members; Activity = Asleep }

/// Measures the first herd's best again to notice a change. After one, every herd wakes and does the same.
let watch (context: StepContext) herds =
    let sentry = List.head herds

    if context.TakeAnnouncement() || Step.evaluate context sentry.Best <> sentry.Value then
        context.ReportChange()

        [ for herd in herds ->
              { herd with
                  Value = Step.evaluate context herd.Best
                  Activity = Searching(context.Box.Width / 200.0) } ]
    else
        herds

/// Keeps each herd that has no better one within the radius.
let exclude radius herds =
    let admit kept herd =
        if kept |> List.exists (fun other -> distance herd other < radius) then kept else kept @ [ herd ]

    herds |> List.sortByDescending _.Value |> List.fold admit []

let step exclude (settings: Settings) context herds =
    let moved = herds |> watch context |> List.map (search (settings.Whole size) context)
    let born = if moved.Length < settings.Whole count then [ spawn context ] else []
    moved @ born |> exclude (settings.Number radius)

let view herds =
    [ for herd in herds -> View.subpopulation (herd.Members, herd.Best, herd.Value, asleep = (herd.Activity = Asleep)) ]

/// The exclusion rule is an argument so that check.fsx can plant a bug in it.
let withExclusion exclude =
    Method.define (
        id = "herds",
        revision = 1,
        summary = "Herds that climb, exclude each other and sleep",
        parameters = [ count; size; radius ],
        start = (fun _ context -> [ spawn context ]),
        step = step exclude,
        view = view
    )

/// `dynopt --plugin` finds a module's values of the types Algorithm and Benchmark.
let algorithm = withExclusion exclude
