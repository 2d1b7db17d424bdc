gl_xml = files('/usr/share/khronos-api/gl.xml')
mapi_inputs = gl_xml + files('extensions.txt')
mapi_generator = [python, '-B', files('generator/generate.py')]
mapi_generator_files = files('generator/headers.py', 'generator/registry.py', 'generator/rules.py')

gl_api_h = custom_target(input: mapi_inputs, output: 'gl_api.h',
                         command: [mapi_generator, 'header', '@INPUT@', '@OUTPUT@'],
                         depend_files: mapi_generator_files)
mapi_dep = declare_dependency(sources: gl_api_h, include_directories: '.')
