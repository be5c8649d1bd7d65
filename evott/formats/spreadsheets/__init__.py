"""Reading tables as people save them: files, headings and cells, whatever they are about."""
