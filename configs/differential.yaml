# A base with two driven wheels crosses an office, and docks facing a wall.
#
#   sparseplan plan differential.yaml --svg differential.svg
#   sparseplan plan differential.yaml --set model.reverse=false
model: {plugin: differential, turn_cost: 0.3, reverse_cost: 2}
sensor: {plugin: grid, map: office-map.yaml}
robot:
  # From the middle of the wheels' axle.
  footprint: [[0.35, 0.22], [-0.2, 0.22], [-0.2, -0.22], [0.35, -0.22]]
  clearance: 0.25
start: [1.3, 1.3, 0]
goal: [20.1, 12.8, 90deg]
