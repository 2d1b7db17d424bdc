st_deps += shader_abi_dep
st_sources += files('vertex_state.c')
