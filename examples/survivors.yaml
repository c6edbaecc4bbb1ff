# The robots of fleet.yaml in mid-mission. cricket has failed, so it is left out.
robots:
  - name: ant
    depot: depot_0
    speed: 0.2
    energy_per_metre: 50
    climb_energy_per_metre: 30
    inspection_power: 2
    battery: 2500
    reserve: 250
    charging_power: 20
    charge: 1900
    at: deck_left_1
    towards: deck_left_2
    fraction: 0.4
  - name: bee
    speed: 0.35
    energy_per_metre: 70
    battery: 3000
    reserve: 300
    charging_power: 40
    charge: 2100
    at: deck_right_7
