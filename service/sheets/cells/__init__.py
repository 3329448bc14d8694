"""What single cells of people's own sheets hold: days and hours, names, course codes and ticks."""
