# shellcheck shell=bash
# The maps, configs and queries that bench/run measures on. All are made in the current directory.

# Runs an awk program in which random(n) is a seeded number from 0 up to n, alike in every awk.
seeded_awk() {
    local seed=$1 program=$2
    shift 2
    awk -v state="$((seed * 7919 + 104729))" "
        function random(n) {
            state = state * 48271 % 2147483647
            return state / 2147483647 * n
        }
        $program" "$@"
}

# paper_worlds MODEL COUNT: makes MODEL/0.yaml and so on, and prints their names.
paper_worlds() {
    mkdir -p "$1"
    for seed in $(seq 0 $(($2 - 1))); do
        [[ -f $1/$seed.yaml ]] || "$SPARSEPLAN" generate "$1" --seed "$seed" >"$1/$seed.yaml"
        echo "$1/$seed.yaml"
    done
}

# crowded WORLD: a world of the paper's, with 900 more segments beyond its bounds.
crowded() {
    sed '$s/]$/,/' "$1"
    seeded_awk 1 'BEGIN {
        for (i = 1; i <= 900; i++) {
            x = 40 + random(90); y = -30 + random(90); angle = random(3.14159)
            printf "    [%f, %f, %f, %f]%s\n", x, y, x + 2 * cos(angle), y + 2 * sin(angle),
                i < 900 ? "," : "]"
        }
    }'
}

# maze CELLS SEED: a Moving AI map of a maze with CELLS corridors each way, 8 wide, and no loops.
maze() {
    seeded_awk "$2" 'BEGIN {
        n = '"$1"'; stack[top = 1] = 0; seen[0] = 1
        while (top > 0) {
            at = stack[top]; ways = 0
            if (at % n > 0 && !seen[at - 1]) way[ways++] = at - 1
            if (at % n < n - 1 && !seen[at + 1]) way[ways++] = at + 1
            if (at >= n && !seen[at - n]) way[ways++] = at - n
            if (at < n * (n - 1) && !seen[at + n]) way[ways++] = at + n
            if (ways == 0) { top--; continue }
            to = stack[++top] = way[int(random(ways))]
            seen[to] = door[at, to] = door[to, at] = 1
        }
        printf "type octile\nheight %d\nwidth %d\nmap\n", 9 * n, 9 * n
        for (y = 0; y < n; y++) {
            floor = wall = ""
            for (at = y * n; at < (y + 1) * n; at++) {
                floor = floor (door[at, at + 1] ? "........." : "........@")
                wall = wall (door[at, at + n] ? "........@" : "@@@@@@@@@")
            }
            for (i = 0; i < 8; i++) print floor
            print wall
        }
    }'
}

# maze_config CELLS SEED: makes a maze, and prints the name of a config that crosses it.
maze_config() {
    local name=maze-$1-$2 far=$((9 * $1 - 5))
    maze "$1" "$2" >"$name.map"
    grid_config "$name.map" >"$name.yaml"
    printf 'start: [4, 4]\ngoal: [%d, %d]\n' $far $far >>"$name.yaml"
    echo "$name.yaml"
}

# blocks_config PIXELS: makes a square ROS map at 5 cm with blocks of 1 m over a tenth of it, and
# prints the name of a config that crosses it from corner to corner.
blocks_config() {
    local name=blocks-$1 side=$(($1 / 20))
    seeded_awk 1 'BEGIN {
        n = '$side'
        printf "P5\n%d %d\n255\n", 20 * n, 20 * n
        for (i = 0; i < 20; i++) { free = free "\376"; block = block "\001" }
        for (y = 0; y < n; y++) {
            row = ""
            for (x = 0; x < n; x++) {
                inner = x > 0 && y > 0 && x < n - 1 && y < n - 1
                row = row (inner && random(1) < 0.1 ? block : free)
            }
            for (i = 0; i < 20; i++) printf "%s", row
        }
    }' >"$name.pgm"
    printf '%s\n' "image: $name.pgm" 'resolution: 0.05' 'origin: [0, 0, 0]' 'negate: 0' \
        'occupied_thresh: 0.65' 'free_thresh: 0.196' >"$name.map.yaml"
    grid_config "$name.map.yaml" >"$name.yaml"
    printf 'start: [0.5, 0.5]\ngoal: [%d.5, %d.5]\n' $((side - 1)) $((side - 1)) >>"$name.yaml"
    echo "$name.yaml"
}

# grid_config MAP [ROBOT]: a config for a point or, with a radius of 0.22, for a disc or a car.
grid_config() {
    printf "sensor: {plugin: grid, map: '%s'}\n" "${1//\'/\'\'}"
    case ${2:-point} in
    point | disc) echo 'model: {plugin: holonomic2d}' ;;
    *) echo "model: {plugin: $2, turning_radius: 0.4}" ;;
    esac
    [[ ${2:-point} == point ]] || echo 'robot: {radius: 0.22}'
}

# given_queries NAME: the queries of that name in SPARSEPLAN_QUERIES; fails if there are none.
given_queries() {
    [[ -f ${SPARSEPLAN_QUERIES:-}/$1.queries ]] && grep -v '^#' "$SPARSEPLAN_QUERIES/$1.queries"
}

# solvable CONFIG COUNT: the first COUNT of the queries on standard input that have a path.
solvable() {
    cat >candidates
    batch "$1" --queries candidates | column status | paste - candidates |
        awk -v count="$2" '$1 == "solved" && count-- > 0 { $1 = ""; print }'
}

# cell_queries MAP COUNT: pairs of free cells of a Moving AI map.
cell_queries() {
    # shellcheck disable=SC2016
    seeded_awk 1 'NR > 4 { row[height++] = $0 }
        END {
            while (ends < 2 * '"$2"') {
                y = int(random(height)); x = int(random(length(row[y])))
                if (substr(row[y], x + 1, 1) == ".") printf "%d %d%s", x, y, ends++ % 2 ? "\n" : " "
            }
        }' "$1"
}

# movingai_queries MAP CONFIG: a hundred, evenly from the map's scenario if it has one.
movingai_queries() {
    if given_queries "movingai-$(basename "$1" .map)"; then
        return
    elif [[ -f $1.scen ]]; then
        awk -v rows="$(wc -l <"$1.scen")" \
            'NF >= 9 && NR % int(rows / 100) == 0 { print $5, $6, $7, $8 }' "$1.scen"
    else
        cell_queries "$1" 120 | solvable "$2" 100
    fi
}

# floor_queries NAME ROBOT MAP X Y WIDTH HEIGHT: twenty within a part of a ROS map, for each of
# which a disc has a path.
floor_queries() {
    given_queries "$2-$1" && return
    grid_config "$3" disc >disc.yaml
    seeded_awk 1 "BEGIN {
        for (i = 0; i < 800; i++)
            print $4 + random($6), $5 + random($7), $4 + random($6), $5 + random($7)
    }" | solvable disc.yaml 20 >positions
    if [[ $2 == disc ]]; then
        cat positions
    else
        # shellcheck disable=SC2016
        seeded_awk 2 '{ print $1, $2, random(6.283), $3, $4, random(6.283) }' positions
    fi
}

# fx, fy, cx and cy of the camera that took the public depth images of a room.
ROOM_CAMERA=(518 519 325.5 253.5)

# room_frames: lists each of those images and its pose in `frames`, and prints their sensor.
room_frames() {
    ln -sfn "$SPARSEPLAN_DATA/depth" room
    awk '{ print "room/" NR ".pgm", $0 }' room/pose.txt >frames
    printf '{plugin: depth, resolution: 0.05, intrinsics: [%s, %s, %s, %s], frames: [' "${ROOM_CAMERA[@]}"
    awk -v OFS=', ' '{ printf "{image: %s, pose: [", $1; print $2, $3, $4, $5, $6, $7, $8 "]}," }' frames
    echo ']}'
}

# room_config SENSOR: a config for a small drone in that room.
room_config() {
    printf '%s\n' "sensor: ${1//$'\n'/ }" 'model: {plugin: holonomic3d}' 'robot: {radius: 0.1}' \
        'bounds: {min: [-7.9, -3.25, 0.75], max: [0.95, 1.25, 9.1]}'
}

# room_queries CONFIG: twenty that have a path.
room_queries() {
    given_queries depth-room && return
    seeded_awk 1 'BEGIN {
        for (i = 1; i <= 120; i++)
            printf "%f %f %f%s", random(8.85) - 7.9, random(4.5) - 3.25, random(8.35) + 0.75,
                i % 2 ? " " : "\n"
    }' | solvable "$1" 20
}

# stereo_problem CALIB: makes stereo.yaml and stereo.queries for a Middlebury scene, and prints how
# many disparities OpenCV needs. Each goal is in view, between the least depth and the greatest.
stereo_problem() {
    # shellcheck disable=SC2016
    tr '=[];' '    ' <"$1" | seeded_awk 1 '
        $1 == "cam0" { f = $2; cx = $4; cy = $7 }
        { calib[$1] = $2 }
        END {
            width = calib["width"]; height = calib["height"]; offset = calib["doffs"]
            baseline = calib["baseline"] / 1000
            near = f * baseline / (calib["vmax"] + offset)
            far = f * baseline / (calib["vmin"] + offset)
            printf "model: {plugin: holonomic3d}\nrobot: {radius: 0.1}\n" >"stereo.yaml"
            printf "sensor: {plugin: stereo, intrinsics: [%s, %s, %s, %s], baseline: %s,\n",
                f, f, cx, cy, baseline >"stereo.yaml"
            printf "  disparity_offset: %s, min_range: %f, image_size: [%d, %d], live_frames: 1}\n",
                offset, 0.85 * near, width, height >"stereo.yaml"
            printf "bounds: {min: [%f, %f, -0.3], max: [%f, %f, %f]}\n", -cx * far / f,
                -cy * far / f, (width - cx) * far / f, (height - cy) * far / f, far >"stereo.yaml"
            for (i = 0; i < 50; i++) {
                z = near + random(far - near)
                print 0, 0, 0, (random(width) - cx) * z / f, (random(height) - cy) * z / f,
                    z >"stereo.queries"
            }
            print 16 * int((f * baseline / (0.85 * near) - offset) / 16 + 1)
        }'
}
