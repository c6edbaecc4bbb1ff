# One robot that all are like, for `plan --robots K` and for `size`.
robots:
  - name: crawler
    climb_energy_per_metre: 30
    inspection_power: 2
    battery: 2500
    reserve: 250
    charging_power: 20
