/* The extensions of the language, and where each of its features is available. */
#pragma once

/* X(name, in desktop GLSL, lowest and highest GLSL ES version). A shader sees one only if its
 * context has it too, which src/mapi/extensions.txt decides. */
#define GLSL_EXTENSIONS(X)                                       \
    X(AMD_conservative_depth, true)                              \
    X(AMD_gpu_shader_int64, true)                                \
    X(AMD_shader_stencil_export, true)                           \
    X(AMD_shader_trinary_minmax, true)                           \
    X(AMD_vertex_shader_layer, true)                             \
    X(AMD_vertex_shader_viewport_index, true)                    \
    X(ARB_ES3_1_compatibility, true)                             \
    X(ARB_arrays_of_arrays, true)                                \
    X(ARB_compatibility, true)                                   \
    X(ARB_compute_shader, true)                                  \
    X(ARB_conservative_depth, true)                              \
    X(ARB_cull_distance, true)                                   \
    X(ARB_derivative_control, true)                              \
    X(ARB_draw_buffers, true)                                    \
    X(ARB_draw_instanced, true)                                  \
    X(ARB_enhanced_layouts, true)                                \
    X(ARB_explicit_attrib_location, true)                        \
    X(ARB_explicit_uniform_location, true)                       \
    X(ARB_fragment_coord_conventions, true)                      \
    X(ARB_fragment_layer_viewport, true)                         \
    X(ARB_gpu_shader5, true)                                     \
    X(ARB_gpu_shader_fp64, true)                                 \
    X(ARB_gpu_shader_int64, true)                                \
    X(ARB_post_depth_coverage, true)                             \
    X(ARB_sample_shading, true)                                  \
    X(ARB_separate_shader_objects, true)                         \
    X(ARB_shader_atomic_counter_ops, true)                       \
    X(ARB_shader_atomic_counters, true)                          \
    X(ARB_shader_bit_encoding, true)                             \
    X(ARB_shader_draw_parameters, true)                          \
    X(ARB_shader_image_load_store, true)                         \
    X(ARB_shader_image_size, true)                               \
    X(ARB_shader_precision, true)                                \
    X(ARB_shader_stencil_export, true)                           \
    X(ARB_shader_storage_buffer_object, true)                    \
    X(ARB_shader_subroutine, true)                               \
    X(ARB_shader_texture_image_samples, true)                    \
    X(ARB_shader_texture_lod, true)                              \
    X(ARB_shader_viewport_layer_array, true)                     \
    X(ARB_shading_language_420pack, true)                        \
    X(ARB_shading_language_packing, true)                        \
    X(ARB_tessellation_shader, true)                             \
    X(ARB_texture_cube_map_array, true)                          \
    X(ARB_texture_gather, true)                                  \
    X(ARB_texture_multisample, true)                             \
    X(ARB_texture_query_levels, true)                            \
    X(ARB_texture_query_lod, true)                               \
    X(ARB_texture_rectangle, true)                               \
    X(ARB_uniform_buffer_object, true)                           \
    X(ARB_vertex_attrib_64bit, true)                             \
    X(ARB_viewport_array, true)                                  \
    X(EXT_blend_func_extended, false, 100, 320)                  \
    X(EXT_clip_cull_distance, false, 300, 320)                   \
    X(EXT_draw_buffers, false, 100, 320)                         \
    X(EXT_draw_instanced, false, 100, 320)                       \
    X(EXT_frag_depth, false, 100, 320)                           \
    X(EXT_geometry_point_size, false, 310, 320)                  \
    X(EXT_geometry_shader, false, 310, 320)                      \
    X(EXT_gpu_shader4, true)                                     \
    X(EXT_gpu_shader5, false, 310, 320)                          \
    X(EXT_primitive_bounding_box, false, 310, 320)               \
    X(EXT_separate_shader_objects, false, 100, 320)              \
    X(EXT_shader_implicit_conversions, false, 310, 320)          \
    X(EXT_shader_integer_mix, true, 300, 320)                    \
    X(EXT_shader_io_blocks, false, 310, 320)                     \
    X(EXT_shader_texture_lod, false, 100, 100)                   \
    X(EXT_shadow_samplers, false, 100, 100)                      \
    X(EXT_tessellation_point_size, false, 310, 320)              \
    X(EXT_tessellation_shader, false, 310, 320)                  \
    X(EXT_texture_array, true)                                   \
    X(EXT_texture_buffer, false, 310, 320)                       \
    X(EXT_texture_cube_map_array, false, 310, 320)               \
    X(EXT_texture_query_lod, false, 300, 320)                    \
    X(EXT_texture_shadow_lod, true, 300, 320)                    \
    X(KHR_blend_equation_advanced, true, 300, 320)               \
    X(MESA_shader_integer_functions, true, 300, 320)             \
    X(NV_image_formats, false, 310, 320)                         \
    X(NV_shader_atomic_float, true)                              \
    X(NV_shader_noperspective_interpolation, false, 300, 320)    \
    X(OES_geometry_point_size, false, 310, 320)                  \
    X(OES_geometry_shader, false, 310, 320)                      \
    X(OES_gpu_shader5, false, 310, 320)                          \
    X(OES_primitive_bounding_box, false, 310, 320)               \
    X(OES_sample_variables, false, 300, 320)                     \
    X(OES_shader_image_atomic, false, 310, 320)                  \
    X(OES_shader_io_blocks, false, 310, 320)                     \
    X(OES_shader_multisample_interpolation, false, 300, 320)     \
    X(OES_standard_derivatives, false, 100, 320)                 \
    X(OES_tessellation_point_size, false, 310, 320)              \
    X(OES_tessellation_shader, false, 310, 320)                  \
    X(OES_texture_3D, false, 100, 320)                           \
    X(OES_texture_buffer, false, 310, 320)                       \
    X(OES_texture_cube_map_array, false, 310, 320)               \
    X(OES_texture_storage_multisample_2d_array, false, 310, 320) \
    X(OES_viewport_array, false, 310, 320)

/* Most extensions of ES 3.1 have two names. */
#define ES_TWINS(name) EXT_##name, OES_##name

/* X(NAME, the first desktop and ES versions that have it or 0, {extensions that bring it too})
 *
 * A plain number came with that desktop version and is in ES 3.00; DESKTOP_n is not in ES. */
#define GLSL_FEATURES(X)                                                                           \
    X(ALWAYS, 110, 100)                                                                            \
    X(110, 110, 300)                                                                               \
    X(120, 120, 300)                                                                               \
    X(130, 130, 300)                                                                               \
    X(140, 140, 300)                                                                               \
    X(150, 150, 300)                                                                               \
    X(120_OR_SHADER4, 120, 300, {EXT_gpu_shader4})                                                 \
    X(130_OR_SHADER4, 130, 300, {EXT_gpu_shader4})                                                 \
    X(DESKTOP, 110)                                                                                \
    X(DESKTOP_120, 120)                                                                            \
    X(DESKTOP_130, 130)                                                                            \
    X(DESKTOP_130_OR_SHADER4, 130, 0, {EXT_gpu_shader4})                                           \
    X(DESKTOP_140_OR_SHADER4, 140, 0, {EXT_gpu_shader4})                                           \
    X(DESKTOP_150, 150)                                                                            \
    X(DESKTOP_460, 460)                                                                            \
    X(120_OR_ES, 120, 100)                                                                         \
    X(130_OR_ES, 130, 100)                                                                         \
    X(410_OR_ES, 410, 100)                                                                         \
    X(ES, 0, 100)                                                                                  \
    X(ES_300, 0, 300)                                                                              \
    X(ES_320, 0, 320)                                                                              \
    X(FIXED_FUNCTION, 110, .gone_from_core = 140)                                                  \
    X(DEPRECATED, 110, 100, .gone_from_core = 420, .gone_from_es = 300)                            \
    X(DEPRECATED_DESKTOP, 110, .gone_from_core = 420)                                              \
    X(420PACK, 420, 0, {ARB_shading_language_420pack})                                             \
    X(420PACK_OR_ES_310, 420, 310, {ARB_shading_language_420pack})                                 \
    X(ARRAYS_OF_ARRAYS, 430, 310, {ARB_arrays_of_arrays})                                          \
    X(ADVANCED_BLENDING, 0, 320, {KHR_blend_equation_advanced})                                    \
    X(ARRAYS_IN_VALUES, 120, 300)                                                                  \
    X(ARRAY_TYPES, 120, 100)                                                                       \
    X(ATOMIC_COUNTERS, 420, 310, {ARB_shader_atomic_counters})                                     \
    X(BLOCK_LOCATION, 410, 310, {ARB_separate_shader_objects})                                     \
    X(BINDING, 420, 310,                                                                           \
      {ARB_shading_language_420pack, ARB_shader_atomic_counters,                                   \
       ARB_shader_storage_buffer_object})                                                          \
    X(BIT_ENCODING, 330, 300, {ARB_shader_bit_encoding, ARB_gpu_shader5})                          \
    X(CLIP_DISTANCE, 130, 0, {EXT_clip_cull_distance})                                             \
    X(COMPUTE, 430, 310, {ARB_compute_shader})                                                     \
    X(CONSERVATIVE_DEPTH, 420, 0, {ARB_conservative_depth, AMD_conservative_depth})                \
    X(CONVERSIONS, 120, 0, {EXT_shader_implicit_conversions})                                      \
    X(CONVERSION_TO_UINT, 400, 0,                                                                  \
      {ARB_gpu_shader5, EXT_shader_implicit_conversions, MESA_shader_integer_functions})           \
    X(CUBE_ARRAYS, 400, 320, {ARB_texture_cube_map_array, ES_TWINS(texture_cube_map_array)})       \
    X(CULL_DISTANCE, 450, 0, {ARB_cull_distance, EXT_clip_cull_distance})                          \
    X(DERIVATIVES, 110, 300, {OES_standard_derivatives})                                           \
    X(DERIVATIVE_CONTROL, 450, 0, {ARB_derivative_control})                                        \
    X(DETERMINANT, 150, 300)                                                                       \
    X(DOUBLES, 400, 0, {ARB_gpu_shader_fp64})                                                      \
    X(DOUBLE_ATTRIBUTES, 410, 0, {ARB_vertex_attrib_64bit})                                        \
    X(EARLY_TESTS, 420, 310, {ARB_shader_image_load_store})                                        \
    X(EMPTY_DECLARATIONS, 460)                                                                     \
    X(ENHANCED_LAYOUTS, 440, 0, {ARB_enhanced_layouts})                                            \
    X(EXPLICIT_LOCATION, 330, 300, {ARB_explicit_attrib_location})                                 \
    X(FLOAT_SUFFIX, 120, 300)                                                                      \
    X(FRAGMENT_LAYER, 430, 320, {ARB_fragment_layer_viewport, ES_TWINS(geometry_shader)})          \
    X(FRAGMENT_VIEWPORT, 430, 0, {ARB_fragment_layer_viewport, OES_viewport_array})                \
    X(FRAG_COORD_CONVENTIONS, 150, 0, {ARB_fragment_coord_conventions})                            \
    X(GATHER, 400, 310, {ARB_texture_gather, ARB_gpu_shader5})                                     \
    X(GATHER_COMPONENT, 400, 310, {ARB_gpu_shader5})                                               \
    X(GEOMETRY, 150, 320, {ES_TWINS(geometry_shader)})                                             \
    X(GEOMETRY_INVOCATIONS, 400, 320, {ARB_gpu_shader5, ES_TWINS(geometry_shader)})                \
    X(GEOMETRY_POINT_SIZE, 150, 0, {ES_TWINS(geometry_point_size)})                                \
    X(GPU_SHADER5, 400, 320, {ARB_gpu_shader5, ES_TWINS(gpu_shader5)})                             \
    X(HELPER_INVOCATION, 450, 310, {ARB_ES3_1_compatibility})                                      \
    X(IMAGES, 420, 310, {ARB_shader_image_load_store})                                             \
    X(IMAGE_ATOMICS, 420, 320, {ARB_shader_image_load_store, OES_shader_image_atomic})             \
    X(IMAGE_BUFFER, 420, 320, {ARB_shader_image_load_store, ES_TWINS(texture_buffer)})             \
    X(IMAGE_CUBE_ARRAY, 420, 320, {ARB_shader_image_load_store, ES_TWINS(texture_cube_map_array)}) \
    X(IMAGE_DESKTOP, 420, 0, {ARB_shader_image_load_store})                                        \
    X(IMAGE_FLOAT_EXCHANGE, 450, 320,                                                              \
      {ARB_ES3_1_compatibility, OES_shader_image_atomic, NV_shader_atomic_float})                  \
    X(IMAGE_FORMATS, 420, 0, {ARB_shader_image_load_store, NV_image_formats})                      \
    X(IMAGE_SIZE, 430, 310, {ARB_shader_image_size})                                               \
    X(INSTANCE_ID, 140, 300, {EXT_gpu_shader4})                                                    \
    X(INT64, 0, 0, {ARB_gpu_shader_int64, AMD_gpu_shader_int64})                                   \
    X(INTEGER_ATTRIBUTES, 130, 300, {EXT_gpu_shader4})                                             \
    X(INTEGER_SIGN_FUNCTIONS, 130, 300, {EXT_gpu_shader4})                                         \
    X(INTEGER_COMMON_FUNCTIONS, 130, 300, {EXT_gpu_shader4})                                       \
    X(INTEGER_FUNCTIONS, 400, 310, {ARB_gpu_shader5, MESA_shader_integer_functions})               \
    X(INTEGER_MIX, 450, 310, {EXT_shader_integer_mix, ARB_ES3_1_compatibility})                    \
    X(IN_OUT, 130, 300, {ARB_explicit_attrib_location, ARB_separate_shader_objects})               \
    X(IO_BLOCKS, 150, 320,                                                                         \
      {ES_TWINS(shader_io_blocks), ES_TWINS(geometry_shader), ES_TWINS(tessellation_shader)})      \
    X(LAYOUT, 140, 300,                                                                            \
      {ARB_explicit_attrib_location, ARB_uniform_buffer_object, ARB_fragment_coord_conventions,    \
       ARB_shading_language_420pack, ARB_conservative_depth, AMD_conservative_depth,               \
       ARB_separate_shader_objects, EXT_separate_shader_objects, ARB_shader_image_load_store,      \
       ARB_shader_atomic_counters, ARB_compute_shader, ARB_tessellation_shader})                   \
    X(LINE_CONTINUATION, 420, 300, {ARB_shading_language_420pack})                                 \
    X(MEMBER_LOCATION, 440, 310, {ARB_enhanced_layouts})                                           \
    X(MEMBER_OFFSET, 440, 0, {ARB_enhanced_layouts})                                               \
    X(MEMORY_ATOMICS, 430, 310, {ARB_shader_storage_buffer_object, ARB_compute_shader})            \
    X(MEMORY_BARRIERS, 420, 310,                                                                   \
      {ARB_shader_image_load_store, ARB_shader_storage_buffer_object, ARB_compute_shader})         \
    X(MEMORY_QUALIFIERS, 420, 310,                                                                 \
      {ARB_shader_image_load_store, ARB_shader_storage_buffer_object})                             \
    X(MULTISAMPLE, 150, 310, {ARB_texture_multisample})                                            \
    X(MULTISAMPLE_ARRAY, 150, 320,                                                                 \
      {ARB_texture_multisample, OES_texture_storage_multisample_2d_array})                         \
    X(NOPERSPECTIVE, 130, 0, {NV_shader_noperspective_interpolation, EXT_gpu_shader4})             \
    X(OLD_TEXTURE_FUNCTIONS, 110, 100, .gone_from_core = 420, .gone_from_es = 300)                 \
    X(OLD_TEXTURE_3D, 110, 0, {OES_texture_3D}, .gone_from_core = 420)                             \
    X(OLD_TEXTURE_LOD, 130, .gone_from_core = 420)                                                 \
    X(OPAQUE_PRECISION, 420, 100)                                                                  \
    X(OUTPUT_INDEX, 330, 0, {ARB_explicit_attrib_location, EXT_blend_func_extended})               \
    X(PACK_2X16, 420, 300, {ARB_shading_language_packing})                                         \
    X(PACK_4X8, 400, 310, {ARB_shading_language_packing, ARB_gpu_shader5})                         \
    X(PACK_UNORM_2X16, 400, 300, {ARB_shading_language_packing, ARB_gpu_shader5})                  \
    X(POINT_COORD, 120, 100)                                                                       \
    X(PRECISE, 400, 320, {ARB_gpu_shader5, ES_TWINS(gpu_shader5), ES_TWINS(tessellation_shader)})  \
    X(PRIMITIVE_ID, 150, 320,                                                                      \
      {EXT_gpu_shader4, ES_TWINS(geometry_shader), ES_TWINS(tessellation_shader)})                 \
    X(POST_DEPTH_COVERAGE, 0, 0, {ARB_post_depth_coverage})                                        \
    X(QUERY_LEVELS, 430, 0, {ARB_texture_query_levels})                                            \
    X(QUERY_LOD, 400, 0, {ARB_texture_query_lod})                                                  \
    X(QUERY_SAMPLES, 450, 0, {ARB_shader_texture_image_samples})                                   \
    X(RECTANGLE, 140, 0, {ARB_texture_rectangle})                                                  \
    X(SAMPLER_1D_ARRAY, 130, 0, {EXT_texture_array, EXT_gpu_shader4})                              \
    X(SAMPLER_2D_ARRAY, 130, 300, {EXT_texture_array, EXT_gpu_shader4})                            \
    X(SAMPLER_2D_SHADOW, 110, 300, {EXT_shadow_samplers})                                          \
    X(SAMPLER_3D, 110, 300, {OES_texture_3D})                                                      \
    X(SAMPLER_BUFFER, 140, 320, {EXT_gpu_shader4, ES_TWINS(texture_buffer)})                       \
    X(SAMPLE_INTERPOLATION, 400, 320, {ARB_gpu_shader5, OES_shader_multisample_interpolation})     \
    X(SAMPLE_MASK_IN, 400, 320, {ARB_gpu_shader5, OES_sample_variables})                           \
    X(SAMPLE_LIMIT, 450, 320, {ARB_ES3_1_compatibility, OES_sample_variables})                     \
    X(SAMPLE_VARIABLES, 400, 320, {ARB_sample_shading, OES_sample_variables})                      \
    X(STENCIL_EXPORT_AMD, 0, 0, {AMD_shader_stencil_export})                                       \
    X(STENCIL_EXPORT_ARB, 0, 0, {ARB_shader_stencil_export})                                       \
    X(STORAGE_BLOCKS, 430, 310, {ARB_shader_storage_buffer_object})                                \
    X(STREAMS, 400, 0, {ARB_gpu_shader5})                                                          \
    X(SUBROUTINES, 400, 0, {ARB_shader_subroutine})                                                \
    X(TESSELLATION, 400, 320, {ARB_tessellation_shader, ES_TWINS(tessellation_shader)})            \
    X(TESSELLATION_POINT_SIZE, 150, 0, {ES_TWINS(tessellation_point_size)})                        \
    X(TOKEN_PASTING, 130)                                                                          \
    X(TRINARY_MINMAX, 0, 0, {AMD_shader_trinary_minmax})                                           \
    X(UNIFORM_BLOCKS, 140, 300, {ARB_uniform_buffer_object})                                       \
    X(UNIFORM_LOCATION, 430, 310, {ARB_explicit_uniform_location})                                 \
    X(UNSIGNED_SUFFIX, 130, 300, {EXT_gpu_shader4})                                                \
    X(VARYING_LOCATION, 410, 310, {ARB_separate_shader_objects, EXT_separate_shader_objects})      \
    X(VARYING_VECTORS, 410, 100, .gone_from_es = 300)                                              \
    X(VERTEX_LAYER, 0, 0, {ARB_shader_viewport_layer_array, AMD_vertex_shader_layer})              \
    X(VERTEX_VIEWPORT, 0, 0, {ARB_shader_viewport_layer_array, AMD_vertex_shader_viewport_index})  \
    X(VIEWPORT_ARRAY, 410, 0, {ARB_viewport_array, OES_viewport_array})                            \
    X(ARB_COUNTER_OPS, 0, 0, {ARB_shader_atomic_counter_ops})                                      \
    X(ARB_DRAW_INSTANCED, 0, 0, {ARB_draw_instanced})                                              \
    X(ARB_DRAW_PARAMETERS, 0, 0, {ARB_shader_draw_parameters})                                     \
    X(ARB_QUERY_LOD, 0, 0, {ARB_texture_query_lod, EXT_texture_query_lod})                         \
    X(ARB_TEXTURE_LOD, 0, 0, {ARB_shader_texture_lod})                                             \
    X(EXT_BOUNDING_BOX, 0, 0, {EXT_primitive_bounding_box})                                        \
    X(EXT_DRAW_INSTANCED, 0, 0, {EXT_draw_instanced})                                              \
    X(EXT_DUAL_SOURCE, 0, 0, {EXT_blend_func_extended})                                            \
    X(EXT_FRAG_DEPTH, 0, 0, {EXT_frag_depth})                                                      \
    X(EXT_GPU_SHADER4, 0, 0, {EXT_gpu_shader4})                                                    \
    X(EXT_SECONDARY_OUTPUTS, 0, 0, {EXT_blend_func_extended}, .gone_from_es = 300)                 \
    X(EXT_SHADOW_LOD, 0, 0, {EXT_texture_shadow_lod})                                              \
    X(EXT_SHADOW_SAMPLERS, 0, 0, {EXT_shadow_samplers})                                            \
    X(EXT_TEXTURE_ARRAY, 0, 0, {EXT_texture_array})                                                \
    X(EXT_TEXTURE_LOD, 0, 0, {EXT_shader_texture_lod})                                             \
    X(NV_ATOMIC_FLOAT, 0, 0, {NV_shader_atomic_float})                                             \
    X(OES_BOUNDING_BOX, 0, 0, {OES_primitive_bounding_box})

/* X(feature, where it is accepted all the same, the row of u_leniency.h that says so) */
#define GLSL_TOLERATED_FEATURES(X)                         \
    X(ARRAYS_IN_VALUES, ALWAYS, ARRAY_IN_VALUE)            \
    X(ARRAY_TYPES, ALWAYS, ARRAY_TYPE)                     \
    X(BLOCK_LOCATION, EXPLICIT_LOCATION, EARLY_LAYOUT)     \
    X(DETERMINANT, 120, EARLY_BUILT_IN)                    \
    X(EARLY_TESTS, DESKTOP_150, EARLY_LAYOUT)              \
    X(EMPTY_DECLARATIONS, ALWAYS, EMPTY_DECLARATION)       \
    X(FLOAT_SUFFIX, ALWAYS, FLOAT_SUFFIX)                  \
    X(INSTANCE_ID, ARB_DRAW_INSTANCED, EARLY_BUILT_IN)     \
    X(INTEGER_ATTRIBUTES, 120, INTEGER_ATTRIBUTE)          \
    X(INTEGER_COMMON_FUNCTIONS, ALWAYS, EARLY_BUILT_IN)    \
    X(INTEGER_SIGN_FUNCTIONS, ALWAYS, EARLY_BUILT_IN)      \
    X(LINE_CONTINUATION, ALWAYS, LINE_CONTINUATION)        \
    X(MEMBER_LOCATION, EXPLICIT_LOCATION, EARLY_LAYOUT)    \
    X(MEMBER_OFFSET, ATOMIC_COUNTERS, EARLY_LAYOUT)        \
    X(OLD_TEXTURE_FUNCTIONS, ES, REMOVED_TEXTURE_FUNCTION) \
    X(OLD_TEXTURE_3D, ES_300, REMOVED_TEXTURE_FUNCTION)    \
    X(OLD_TEXTURE_LOD, ES_300, REMOVED_TEXTURE_FUNCTION)   \
    X(OPAQUE_PRECISION, ALWAYS, OPAQUE_PRECISION)          \
    X(POINT_COORD, ALWAYS, EARLY_BUILT_IN)                 \
    X(TOKEN_PASTING, DESKTOP, TOKEN_PASTING)               \
    X(UNSIGNED_SUFFIX, ALWAYS, UNSIGNED_SUFFIX)
