# A hovercraft that is moving the wrong way swings round, threads a slalom, and comes to rest.
# It pays for time and for acceleration, so it takes the bends wide.
#
#   sparseplan plan double-integrator.yaml --svg double-integrator.svg
model: {plugin: double_integrator, acceleration_weight: 1}
sensor:
  plugin: line_intersection
  boxes: [[6, 0, 7, 7], [12, 5, 13, 12]]
  circles: [[18, 4.5, 1.8]]
robot: {radius: 0.3}
bounds: {min: [0, 0], max: [26, 12]}
start: [3, 4, -0.5, -1]     # x, y, vx, vy
goal: [23, 5, 0, 0]
