# Generated once for each of the crates that `--dates` names, and once with a type in UTC.
components:
  schemas:
    Stay:
      type: object
      required: [booked, arrival]
      properties:
        booked: {type: string, format: date-time}
        arrival: {type: string, format: date}
