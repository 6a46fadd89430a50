# A round robot crosses an office. To plan on your own Nav2 map, name its YAML file as the map.
#
#   sparseplan plan office.yaml --svg office.svg
#   sparseplan batch office.yaml --queries office.queries
#   sparseplan drive office.yaml --range 3 --advance 0.5 --svg drive.svg
model: {plugin: holonomic2d}
sensor: {plugin: grid, map: office-map.yaml}
robot: {radius: 0.25}
start: [1.3, 1.3]
goal: [20.1, 12.8]
