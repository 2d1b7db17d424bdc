shader_abi_dep = declare_dependency(include_directories: '../include', dependencies: ir_dep)

glsl_lib = static_library('glsl',
  files(
    'compile.c', 'link_program.c',
    'base/job.c', 'base/language.c', 'base/memory_layout.c', 'base/table.c', 'base/types.c',
    'builtin/bits.c', 'builtin/effects.c', 'builtin/geometric.c', 'builtin/math.c',
    'builtin/operations.c', 'builtin/resolve.c', 'builtin/texture.c', 'builtin/variables.c',
    'link/counters.c', 'link/feedback.c', 'link/functions.c', 'link/globals.c', 'link/interface.c',
    'link/leaves.c', 'link/link.c', 'link/link_types.c', 'link/locations.c', 'link/packing.c',
    'link/report.c', 'link/resources.c', 'link/stage.c', 'link/subroutines.c',
    'link/uniform_locations.c', 'link/uniforms.c', 'link/varyings.c', 'link/wiring.c',
    'lower/global_place.c', 'lower/lower_builtin.c', 'lower/lower_call.c',
    'lower/lower_expression.c', 'lower/lower_stage.c', 'lower/lower_statement.c',
    'lower/place.c', 'lower/place_access.c', 'lower/stage_io.c',
    'parse/access.c', 'parse/block.c', 'parse/builtin_call.c', 'parse/call.c',
    'parse/declaration.c', 'parse/expression.c', 'parse/function.c', 'parse/interface.c',
    'parse/keywords.c', 'parse/layout.c', 'parse/node.c', 'parse/operators.c', 'parse/placement.c',
    'parse/qualifiers.c', 'parse/redeclaration.c', 'parse/scope.c', 'parse/specifier.c',
    'parse/stage_layout.c', 'parse/statement.c', 'parse/subroutine.c', 'parse/tokens.c',
    'parse/uniform.c',
    'preprocess/directive.c', 'preprocess/expand.c', 'preprocess/expression.c',
    'preprocess/lexer.c', 'preprocess/macro.c', 'preprocess/number.c', 'preprocess/source.c',
    'preprocess/version.c'),
  include_directories: ['base', 'builtin', 'link', 'lower', 'parse', 'preprocess'],
  dependencies: [shader_abi_dep, threads_dep, m_dep], pic: true)
glsl_dep = declare_dependency(link_with: glsl_lib, include_directories: '.',
                              dependencies: shader_abi_dep)
