# The paper's first experiment: a point in the plane, among 100 segments of length 2.
# A lattice's name gives its spacing and its connectivity.
worlds: {model: holonomic2d, count: 200}
quick: 20
set: {planner.sensed_cell: 0.2, planner.time_limit: 60}
planners:
  - name: default
  - name: algorithm 1
    set: {planner: {graph: subproblems, refine: false}}
  - name: lattice 0.25 c4
    set: {planner: {graph: lattice, lattice: {spacing: 0.25, connectivity: 4}}}
  - name: lattice 0.25 c1
    set: {planner: {graph: lattice, lattice: {spacing: 0.25, connectivity: 1}}}
  - name: lattice 0.5 c2
    set: {planner: {graph: lattice, lattice: {spacing: 0.5, connectivity: 2}}}
  - name: lattice 1 c2
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 2}}}
  - name: lattice 1 c1
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 1}}}
  - name: lattice 1 c0
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 0}}}
