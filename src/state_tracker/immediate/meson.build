st_entry_headers += files('attrib_entries.h')
st_sources += files(
  'array_element.c', 'evaluate.c', 'immediate.c', 'list_entries.c', 'material.c', 'recorder.c')
