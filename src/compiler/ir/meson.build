ir_lib = static_library('ir',
  files('ir.c', 'ir_bound_loops.c', 'ir_builder.c', 'ir_builder_flow.c', 'ir_builder_ops.c',
        'ir_builder_variables.c', 'ir_calls.c', 'ir_dead_code.c',
        'ir_eval.c', 'ir_flow.c', 'ir_hoist.c',
        'ir_lower_divergence.c', 'ir_math.c', 'ir_math_bits.c',
        'ir_op_info.c', 'ir_passes.c', 'ir_phase_plan.c', 'ir_phases.c', 'ir_print.c',
        'ir_rates.c', 'ir_resume.c',
        'ir_restructure.c', 'ir_simplify.c', 'ir_split_long_arrays.c',
        'ir_transcendental.c', 'ir_validate.c', 'ir_window.c'),
  dependencies: util_dep, pic: true)
ir_dep = declare_dependency(link_with: ir_lib, include_directories: '.', dependencies: util_dep)
