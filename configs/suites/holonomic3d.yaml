# The paper's second experiment: a point in space, among 200 cubes of side 2 held in an OctoMap.
# Algorithm 1's name gives the spacing of its nodes, and a lattice's its spacing and connectivity.
worlds: {model: holonomic3d, count: 200, octomap: 0.1}
quick: 5
set: {planner.sensed_cell: 0.2, planner.time_limit: 60}
planners:
  - name: default
  - name: algorithm 1 0.1
    set: {planner: {graph: subproblems, refine: false}, model.spacing: 0.1}
  - name: algorithm 1 0.25
    set: {planner: {graph: subproblems, refine: false}, model.spacing: 0.25}
  - name: algorithm 1 0.5
    set: {planner: {graph: subproblems, refine: false}, model.spacing: 0.5}
  - name: lattice 0.25 c1
    set: {planner: {graph: lattice, lattice: {spacing: 0.25, connectivity: 1}}}
  - name: lattice 0.5 c2
    set: {planner: {graph: lattice, lattice: {spacing: 0.5, connectivity: 2}}}
  - name: lattice 0.5 c1
    set: {planner: {graph: lattice, lattice: {spacing: 0.5, connectivity: 1}}}
  - name: lattice 1 c1
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 1}}}
  - name: lattice 1 c0
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 0}}}
