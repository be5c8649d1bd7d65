"""An evolutionary toolkit for university course timetabling."""
