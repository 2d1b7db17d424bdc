if have['osmesa']
  corpus = executable(
    'draw_corpus', 'corpus/corpus.c', 'corpus/objects.c', 'corpus/scene.c',
    'corpus/scenes_fragment.c', 'corpus/scenes_pixel.c', 'corpus/scenes_raster.c',
    'corpus/scenes_shader.c', 'corpus/scenes_texture.c', 'corpus/scenes_vertex.c',
    'corpus/scenes_stages.c', 'corpus/scenes_storage.c',
    'corpus/scenes_es.c', 'corpus/scenes_sampling.c',
    dependencies: [osmesa_dep, core_dep, util_dep])
  test('same bits', python, args: [files('test_same_bits.py'), corpus],
       depends: llvm_plugin, suite: 'reference', timeout: 200,
       env: {'HAVE_LLVM': have['llvm'].to_string()})
endif

# The corpus shows that the engines agree, so these spare themselves LLVM.
accuracy_lib = static_library('accuracy', 'accuracy/accuracy.c', dependencies: gl_test_dep)
foreach name : ['coverage', 'interpolation', 'filtering', 'blending']
  test('accuracy of ' + name,
       executable('test_' + name, 'accuracy/test_@0@.c'.format(name), link_with: accuracy_lib,
                  dependencies: gl_test_dep),
       suite: 'reference', env: {'INDIUM_ENGINE': 'interp'}, timeout: 60)
endforeach

test('capture', executable('test_capture', 'test_capture.c', dependencies: [gl_test_dep, zlib_dep]),
     suite: 'reference', env: test_env)
