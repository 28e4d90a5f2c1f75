// Tests Herds.fs with FsCheck, and shrinks a planted bug.
// Run: dotnet build -c Release && dotnet fsi docs/examples/herds/check.fsx
#I "../../../Dynopt.Shell/bin/Release/net10.0"
#r "Dynopt.Core.dll"
#r "nuget: FsCheck, 3.6.0"
#load "Herds.fs"

open Dynopt
open FsCheck
open FsCheck.FSharp

type Case = { Herds: int; Size: int; Radius: int; ChangeEvery: int; Seed: int }

let cases =
    let generate =
        gen {
            let! herds = Gen.choose (1, 12)
            let! size = Gen.choose (1, 8)
            let! radius = Gen.choose (1, 50)
            let! changeEvery = Gen.choose (1, 300)
            let! seed = Gen.choose (1, 1000)
            return { Herds = herds; Size = size; Radius = radius; ChangeEvery = changeEvery; Seed = seed }
        }

    // FsCheck shrinks a record field by field.
    let valid case = List.min [ case.Herds; case.Size; case.Radius; case.ChangeEvery ] >= 1
    Arb.fromGenShrink (generate, (ArbMap.arbitrary<Case> ArbMap.defaults).Shrinker >> Seq.filter valid)

let configure (algorithm: Algorithm) case =
    algorithm.With("herds", case.Herds).With("size", case.Size).With("radius", case.Radius)

let problem case =
    Catalog.Benchmark("mpb").With("dimensions", 2).With("environments", 4).With("change_every", case.ChangeEvery)

let steps algorithm case = Run.Steps(configure algorithm case, problem case, case.Seed, run = 1)

let holds failures = Seq.isEmpty failures |> Prop.label (String.concat "\n" failures)

let budget algorithm case = Invariants.Budget(steps algorithm case) |> holds

/// At most the sentry, each herd's best and trials, and one newcomer.
let stepCost algorithm case =
    steps algorithm case
    |> Seq.forall (fun step -> step.Evaluations.Length <= 2 + case.Herds * (1 + case.Size))
    |> Prop.ofTestable

let exclusion algorithm case = Invariants.Exclusion(steps algorithm case, case.Radius) |> holds

let everythingElse algorithm case = Invariants.Check(configure algorithm case, problem case, case.Seed) |> holds

let check name (property: Case -> Property) =
    Check.One(name, Config.QuickThrowOnFailure.WithMaxTest(50).WithReplay(2010UL, 2015UL), Prop.forAll cases property)

check "budget" (budget Herds.algorithm)
check "step cost" (stepCost Herds.algorithm)
check "exclusion" (exclusion Herds.algorithm)
check "purity, ask/tell and checkpoints" (everythingElse Herds.algorithm)

// The planted bug: a herd is compared only with the best, so two lesser ones can meet.
let excludeNearBest radius (herds: Herds.Herd list) =
    match herds |> List.sortByDescending _.Value with
    | best :: rest -> best :: List.filter (fun herd -> Herds.distance herd best >= radius) rest
    | [] -> []

try
    check "planted bug" (exclusion (Herds.withExclusion excludeNearBest))
    failwith "The planted bug went unnoticed."
with falsified when falsified.Message.Contains "Exclusion: step" ->
    printfn $"{falsified.Message}"
