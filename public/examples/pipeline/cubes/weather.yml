cubes:
  - name: weather
    model: daily_weather
    measures:
      - { name: high, title: Highest temperature, type: max, sql: high }
      - { name: low, title: Lowest temperature, type: min, sql: low }
      - { name: rain, title: Rain in mm, type: sum, sql: rain_mm }
    dimensions:
      - { name: station, type: string, sql: station }
      - { name: day, type: time, sql: day }
    joins:
      - name: stations
        relationship: belongs_to
        sql: "{weather}.station = {stations}.station"

  - name: stations
    sql: select * from {{ source('raw', 'stations') }}
    dimensions:
      - { name: station, primary_key: true, shown: false }
      - { name: setting }
      - { name: altitude_m, title: Altitude in metres, type: number }
