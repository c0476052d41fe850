"""Random commands to every protocol, amid random faults. Run it with `./dev soak`.

run.py has the plan. The checks are in model.py, actions.py, readings.py and resources.py, and none
of them asks the daemon what it thinks.
"""
