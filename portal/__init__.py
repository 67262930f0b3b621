"""The Django project: settings, administration, mail, schedule and the command line."""
