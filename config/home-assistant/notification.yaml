blueprint:
  name: Notification on a display
  description: Shows a notification on a display of displayd, with a title, a duration, a priority and a beep.
  domain: script
  input:
    display:
      name: Display
      description: Its name in displayd's config.
      selector:
        text:
    prefix:
      name: Prefix
      description: The `prefix` in displayd's `[mqtt]` section.
      default: displayd
      selector:
        text:

mode: queued

fields:
  message:
    name: Message
    required: true
    selector:
      text:
        multiline: true
  title:
    name: Title
    description: A line above the message.
    selector:
      text:
  duration:
    name: Duration
    description: 0 holds it until it is dismissed.
    default: 5
    selector:
      number: {min: 0, max: 86400, step: any, unit_of_measurement: s, mode: box}
  priority:
    name: Priority
    description: A higher one interrupts a lower one.
    default: 0
    selector:
      number: {min: -100, max: 100, mode: box}
  beep:
    name: Beep
    description: Only for a display with a buzzer.
    default: false
    selector:
      boolean:

variables:
  display: !input display
  prefix: !input prefix

# A field's default only fills in the form, so each may be undefined here.
sequence:
  - action: mqtt.publish
    data:
      topic: "{{ prefix }}/{{ display }}/set"
      payload: >
        {% set heading = title ~ "\n" if title | default(none) not in (none, "") else "" %}
        {% set options = [("duration", duration | default(none)),
                          ("priority", priority | default(0) or none),
                          ("beep", beep | default(false) or none)] %}
        {{ {"notify": dict(options | rejectattr(1, "none"), text=heading ~ message)} | to_json }}
