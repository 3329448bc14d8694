"""What class lists and timetables share: reading their rows and cells, and making classes of them."""
