# Every row of the paper's table for the Dubins car, in its order, and then the default planner.
# Names give a lattice's spacing and connectivity (c), and the headings in a full turn (h):
# h32 is the paper's angular step of pi/16.
# Choose rows with --planner.
worlds: {model: dubins, count: 200}
quick: 5
set: {planner.sensed_cell: 0.2, planner.time_limit: 60}
planners:
  - name: algorithm 1 h32
    set: {planner: {graph: subproblems, refine: false}, model.headings: 32}
  - name: algorithm 1 h16
    set: {planner: {graph: subproblems, refine: false}, model.headings: 16}
  - name: algorithm 1 h8
    set: {planner: {graph: subproblems, refine: false}, model.headings: 8}
  - name: lattice 0.25 c4 h32
    set: {planner: {graph: lattice, lattice: {spacing: 0.25, connectivity: 4}}, model.headings: 32}
  - name: lattice 0.25 c4 h16
    set: {planner: {graph: lattice, lattice: {spacing: 0.25, connectivity: 4}}, model.headings: 16}
  - name: lattice 0.25 c4 h8
    set: {planner: {graph: lattice, lattice: {spacing: 0.25, connectivity: 4}}, model.headings: 8}
  - name: lattice 0.5 c2 h32
    set: {planner: {graph: lattice, lattice: {spacing: 0.5, connectivity: 2}}, model.headings: 32}
  - name: lattice 0.5 c2 h16
    set: {planner: {graph: lattice, lattice: {spacing: 0.5, connectivity: 2}}, model.headings: 16}
  - name: lattice 0.5 c2 h8
    set: {planner: {graph: lattice, lattice: {spacing: 0.5, connectivity: 2}}, model.headings: 8}
  - name: lattice 1 c1 h32
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 1}}, model.headings: 32}
  - name: lattice 1 c1 h16
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 1}}, model.headings: 16}
  - name: lattice 1 c1 h8
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 1}}, model.headings: 8}
  - name: default
