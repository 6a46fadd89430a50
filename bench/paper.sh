# shellcheck shell=bash
# The rows of bench/run that repeat the paper's experiments, and the one that compares sensing modes.

# The paper's table, in the order of suites/table.yaml: cost, ms, nodes, edges and area sensed.
PAPER_TABLE='22.315 1645 282 4838 436
22.328 140 140 1369 418
22.357 20 70 383 382
22.400 35871 49318 1101100 528
22.424 2541 25276 278740 513
22.635 258 13704 77655 522
22.710 715 13069 113290 544
22.783 78 6677 27560 546
23.090 29 3954 11733 449
24.214 55 4266 19424 417
25.280 15 2287 5897 403
25.837 7 887 1780 282'

suite() { "$SPARSEPLAN" bench "$CONFIGS/suites/$1.yaml" "${@:2}" 2> >(grep -v 'runs are in' >&2); }

# experiment TITLE SUITE WORLDS
experiment() {
    heading "$1, $3 worlds"
    suite "$2" --count "$3" | grep '^|'
}

bench_experiments() {
    experiment "A point in the plane" holonomic2d 200
    experiment "A Dubins car" dubins 200
    experiment "A Reeds-Shepp car" reeds_shepp 40
    has_plugin octomap || return 0
    experiment "A point in space" holonomic3d 20
}

bench_table() {
    table "The paper's table, 50 worlds" Planner Solved "No path" Stopped Cost "Cost ratio" \
        "Mean ms" Nodes Edges "Area sensed"
    suite table --count 50 --format csv >summary
    local -a paper
    while IFS=, read -r name solved no_path stopped _ cost ms nodes edges area _ _ ratio _ &&
        read -ra paper <&3; do
        row "$name" "$solved" "$no_path" "$stopped" "$(printf '%.3f (%s)' "$cost" "${paper[0]}")" \
            "$(printf '%.4f (%.4f)' "$ratio" "$(calculate "${paper[0]} / ${PAPER_TABLE%% *}")")" \
            "$(short "$ms") (${paper[1]})" "$(printf '%.0f (%s)' "$nodes" "${paper[2]}")" \
            "$(printf '%.0f (%s)' "$edges" "${paper[3]}")" \
            "$(printf '%.0f (%s)' "$area" "${paper[4]}")"
    done < <(sed 1d summary) 3<<<"$PAPER_TABLE"
}

# sensing_row TITLE ARGUMENT...: times a batch in each mode. The area is counted in a run of its own.
sensing_row() {
    local ms=() area=()
    for mode in edge path; do
        ms+=("$(short "$(plan_times "${@:2}" --set planner.sensing=$mode | mean)")")
        area+=("$(short "$(batch "${@:2}" --set planner.sensing=$mode \
            --set planner.sensed_cell=0.2 | column area_sensed | mean)")")
    done
    row "$1" "${ms[@]}" "${area[@]}"
}

bench_sensing() {
    table "Sensing edges or paths" Problem "Edge, mean ms" "Path, mean ms" "Edge, area sensed" \
        "Path, area sensed"
    for model in holonomic2d holonomic3d dubins reeds_shepp; do
        mapfile -t worlds < <(paper_worlds $model 200)
        sensing_row "The paper's worlds, $model" "${worlds[@]}"
    done
    sensing_row "A 1000 x 1000 map of blocks, holonomic2d" "$(blocks_config 1000)"
    sensing_row "A 324 x 324 maze, holonomic2d" "$(maze_config 36 1)"
    sensing_row "The forklift example, with a footprint" "$CONFIGS/reeds-shepp.yaml"
}
