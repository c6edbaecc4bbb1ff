# Files like those in this folder are in use. Never change them: add a folder for a new version.
format_version: 1
frame_id: bridge
speed: 1.0
energy_per_metre: 2.0
depots:
  - {name: west, position: {x: 0, y: 0, z: 0}, capacity: 1}
  - {name: east, position: [20, 0]}
sites:
  - {name: j1, position: [4, 0, 3], inspection_time: 30}
  - {name: j2, position: [16, 0, 0], inspection_time: 10}
  - {name: island, position: [100, 0, 0]}
junctions:
  - {name: w1, position: [4, 0, 0]}
edges:
  - {source: west, target: w1}
  - {source: w1, target: j1}
  - {source: j1, target: west, length: 6, time: 8, energy: 1, one_way: true}
  - {source: w1, target: j2}
  - {source: j2, target: east}
