format_version: 1
robots:
  - name: ant
    depot: west
    speed: 2.0
    energy_per_metre: 1.0
    climb_energy_per_metre: 2.0
    inspection_power: 0.5
    battery: 40
    reserve: 5
    charging_power: 10
    charge: 12
    at: w1
    towards: west
    fraction: 0.25
  - {name: bee}
