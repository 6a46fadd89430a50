# A drone crosses a hangar: through a hatch, under a screen and round a rack. To plan in your own
# OctoMap, name its .bt or .ot file as the map.
#
#   sparseplan plan octomap.yaml --svg octomap.svg
model: {plugin: holonomic3d}
sensor: {plugin: octomap, map: hangar/hangar.bt, unknown: blocked}
robot: {radius: 0.25}
start: [1, 1.5, 1]
goal: [11, 3, 2]
