# A car parks between two others, in a gap that is a metre and a quarter longer than it is.
#
#   sparseplan plan parking.yaml --svg parking.svg
#   sparseplan plan parking.yaml --goal 17.3,11.6,-1.5707963    # back into the drive instead
model: {plugin: reeds_shepp, turning_radius: 4}
sensor:
  plugin: line_intersection
  boxes:
    - [0, -0.5, 26, 0]          # the kerb
    - [3, 0.2, 7.4, 2]          # parked cars
    - [13.05, 0.25, 17.7, 2.1]
    - [19, 0.2, 23.2, 1.95]
    - [0, 7.5, 15.8, 13]        # gardens, with a drive between them
    - [18.8, 7.5, 26, 13]
  circles: [[10.5, 6.9, 0.3]]   # a lamp post
robot:
  # From the middle of the rear axle.
  footprint: [[3.5, 0.9], [-0.9, 0.9], [-0.9, -0.9], [3.5, -0.9]]
bounds: {min: [0, 0], max: [26, 13]}
start: [2, 4.5, 0]
goal: [8.9, 1.2, 0]
