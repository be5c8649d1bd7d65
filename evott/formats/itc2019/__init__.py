"""The XML files of the International Timetabling Competition 2019."""
