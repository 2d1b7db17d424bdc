subdir('engine')

swrast_deps = [pipe_dep, engine_dep]
swrast_flags = ['-O3']

swrast_objects = []
foreach isa, flags : isa_flags
  swrast_objects += static_library('swrast_' + isa,
    files('geometry/indices.c', 'raster/coverage.c', 'raster/planes.c', 'raster/shade.c'),
    c_args: swrast_flags + flags + ['-DSIMD_ISA=' + isa], dependencies: swrast_deps,
    pic: true).extract_all_objects(recursive: false)
endforeach

lower_lib = static_library('swrast_lower',
  files('lower/blend.c', 'lower/blend_advanced.c',
        'lower/control_kernel.c', 'lower/compute_kernel.c', 'lower/cube.c', 'lower/image.c',
        'lower/memory.c',
        'lower/cull_kernel.c',
        'lower/depth_stencil.c', 'lower/evaluation_kernel.c', 'lower/filter.c', 'lower/format.c',
        'lower/fragment_kernel.c', 'lower/geometry_kernel.c', 'lower/interpolate.c',
        'lower/invocations.c', 'lower/sample.c', 'lower/sample_call.c',
        'lower/sample_indexed.c', 'lower/stage.c', 'lower/vertex_kernel.c',
        'lower/vertex_output.c'),
  dependencies: [pipe_dep, engine_headers], pic: true)

swrast_lib = static_library('swrast',
  files('bindings.c', 'buffer_reads.c', 'constants.c', 'compute.c', 'context.c', 'shader_order.c',
    'storage.c',
        'copy.c', 'discard_gate.c',
        'draw.c', 'fragment_state.c', 'geometry_state.c', 'hazards.c', 'kernel_abi.c',
        'pipeline.c', 'resource.c', 'resource_set.c', 'scene.c', 'self_sampling.c',
        'shader.c', 'slicer.c',
        'slicer_patches.c', 'stats.c', 'target.c', 'vertex_input.c', 'geometry/bin.c',
        'geometry/capture.c', 'geometry/clip.c', 'geometry/geometry_shader.c', 'geometry/job.c',
        'geometry/polygon.c', 'geometry/primitives.c', 'geometry/setup_line.c',
        'geometry/setup_point.c', 'geometry/stream.c', 'geometry/tessellation.c',
        'geometry/tessellator.c', 'geometry/topology.c', 'geometry/viewports.c'),
  objects: swrast_objects + lower_lib.extract_all_objects(recursive: false),
  c_args: swrast_flags, dependencies: swrast_deps, pic: true)

# The layers above see the driver through pipe_dep's headers alone.
swrast_dep = declare_dependency(link_with: swrast_lib,
  dependencies: [pipe_dep, engine_dep.partial_dependency(links: true, link_args: true)])
