"""Random commands to every protocol, amid random faults. Run it with `./dev soak`.

run.py has the plan. The checks are in model.py, actions.py, readings.py and resources.py, and none
of them asks the daemon what it thinks. After every 100 faults:

- Each glass must match the model. SIGKILL may undo only the last 12 s of commands.
- No action may have run twice, and no reading with a checksum may be wrong.
- The daemon must be `online` on the broker, and no entity may have been deleted.
- Memory, descriptors and child processes must be flat.

It sets `refresh = 3`, so it does not show how fast a display heals, and it counts no actions on the
DCA2X16, BIFC or HD44780.
"""
