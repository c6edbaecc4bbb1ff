building_name: annex
levels:
  L10:
    lanes: [[0, 1, {}], [1, 0, {}]]
    vertices:
      - [5.0, 0.0, {lift: east, name: ''}]
      - [5.0, 2.0, {name: roof}]
  L2:
    lanes: [[0, 1, {}], [1, 0, {door_name: gate}]]
    vertices:
      - [0.0, 0.0, {is_charger: true, name: dock}]
      - [5.0, 0.0, {lift: east}]
