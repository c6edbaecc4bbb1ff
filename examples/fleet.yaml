# Three unequal robots for pratt_bridge.yaml. What a robot leaves out is the site file's.
robots:
  - name: ant
    depot: depot_0
    speed: 0.2                    # m/s
    energy_per_metre: 50          # J/m
    climb_energy_per_metre: 30    # J more for each metre that it rises
    inspection_power: 2           # W
    battery: 2500                 # J
    reserve: 250                  # J
    charging_power: 20            # W
  - {name: bee, speed: 0.35, energy_per_metre: 70, battery: 3000, reserve: 300, charging_power: 40}
  - {name: cricket, speed: 0.15, energy_per_metre: 35, battery: 2000, reserve: 200}
