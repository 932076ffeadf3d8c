#!/usr/bin/env bash
# Builds the tests and benchmarks of a release, unchanged, against this tree, and runs the tests. Arguments go to ctest.
# They share the release preset's folder, so that the engine is not built twice.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."
release=71c2023
copy=$PWD/build/$release
if [ ! -d "$copy" ]; then
    mkdir -p "$copy"
    git archive $release tests resources | tar -x -C "$copy"
fi
trap 'cmake --preset release -DBURIN_RELEASED_TESTS= >/dev/null' EXIT
cmake --preset release -DBURIN_RELEASED_TESTS="$copy"
cmake --build --preset release --parallel "$(nproc)"

# These hold results that Burin now gives otherwise, on purpose.
superseded=(
    Tool.ContradictionsAreNamed                       # It expects drill:5 to be refused.
    Posts.KlartextAndSiemensAreReadAsOthersWriteThem  # It expects hole cycles, among others, to be refused.
    Plan.TakesTheToolsThatPayAndFinishesWhatTheyReach # These two expect a ball to finish upright walls.
    Plan.CutsTheStockUnderAnOverhangInSteps
    Audit                                             # It expects a plan to rough in shallow levels.
    CommandLine                                       # It expects no `programs` key, and one vice for two sides.
    # These expect a refusal of what is now read: compensation, offsets, M codes, a turning axis, drills, a bad line.
    GcodeReader.WhatCouldMoveTheToolUnseenIsRefusedWithItsLine
    ProgramFile.ReadsTheCorpusOrSaysWhyNot
    Posts.ProgramsFromOtherShopsAreRead
    Inspect.AFixedTiltIsCheckedInItsFrameAndATurningAxisIsNeverSafe
    ToolImport.ReadsFreeCadQuantitiesAndShapes
    ToolImport.ReadsTheCorpus
    ToolImport.RefusesABrokenFile
    Svg.FollowsEveryPathCommand                       # It expects other fills than the drawing shows.
    Pocket.EveryDrawingOfTheCorpusIsPocketed          # It expects an outline with a gap to be left out.
    Package                                           # It waits for the word "Export".
)
superseded_in_window=(
    Window.SimulatesBothWaysProbesAndExports          # It expects other stock than the proof assumed.
    Window.TurnsZoomsSectionsAndDarkensTheView        # It depends on how a pixel rounds at the view's old size.
    Window.ADroppedStepFileIsExportedInThreeClicks    # These two expect stock without a margin.
    Window.ShowsRoughingLevelByLevel
    Window.ReportsAndDrawsOpenChains                  # It expects an outline with a gap to be left out.
    # These expect the old labels, or findings that are not grouped.
    Window.VerifiesAStaleJobOnTheWayToExport
    Window.ShowsInterferenceBeforeAndAfterMending
    Window.RefusesAnUnsafeProgramAndShowsThePlace
    Window.RefusesWhatTheMachineCannotReachAndKeepsTheMachine
)
GTEST_FILTER="-$(IFS=:; echo "${superseded_in_window[*]}")" \
    xvfb-run --auto-servernum --server-args="-screen 0 1600x1000x24" \
    ctest --preset release --parallel "$(nproc)" --exclude-regex "^($(IFS='|'; echo "${superseded[*]}"))\$" "$@"
