# The paper's Dubins experiment, with a car that can reverse. Its lattices are coarser, as it has far
# more short moves. A lattice's name gives its spacing and its connectivity.
worlds: {model: reeds_shepp, count: 200}
quick: 10
set: {model.headings: 16, planner.sensed_cell: 0.2, planner.time_limit: 60}
planners:
  - name: default
  - name: algorithm 1
    set: {planner: {graph: subproblems, refine: false}}
  - name: lattice 0.5 c2
    set: {planner: {graph: lattice, lattice: {spacing: 0.5, connectivity: 2}}}
  - name: lattice 1 c2
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 2}}}
  - name: lattice 1 c1
    set: {planner: {graph: lattice, lattice: {spacing: 1, connectivity: 1}}}
