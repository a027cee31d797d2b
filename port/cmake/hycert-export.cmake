# hycert_export_model(TARGET MODEL [NAME plant] [CERTIFY | CERTIFICATE FILE] [OPTIONS FLAG...]
#                     [DEPENDS FILE...])
#
# Exports MODEL as NAME.c whenever it changes, and adds that and NAME.h to TARGET.
function(hycert_export_model target model)
  cmake_parse_arguments(PARSE_ARGV 2 given "CERTIFY" "NAME;CERTIFICATE" "OPTIONS;DEPENDS")
  if(given_UNPARSED_ARGUMENTS OR given_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "hycert_export_model: unknown, or without a value: "
                        "${given_UNPARSED_ARGUMENTS} ${given_KEYWORDS_MISSING_VALUES}")
  endif()
  if(given_CERTIFY AND DEFINED given_CERTIFICATE)
    message(FATAL_ERROR "hycert_export_model: give CERTIFY or CERTIFICATE, not both")
  endif()
  set(name plant)
  if(DEFINED given_NAME)
    set(name "${given_NAME}")
  endif()
  string(LENGTH "${name}" length)
  if(NOT name MATCHES "^[A-Za-z][A-Za-z0-9_]*$" OR name MATCHES "^([Hh][Cc](_|$)|hycert$)"
     OR length GREATER 31)
    message(FATAL_ERROR "hycert_export_model: NAME ${name} must be a C identifier of at most 31 "
                        "characters, and none of the library's")
  endif()

  get_target_property(command hycert::hycert HYCERT_COMMAND)
  get_filename_component(model "${model}" ABSOLUTE)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}-models")
  set(inputs "${command}" "${model}" ${given_DEPENDS})
  set(flags ${given_OPTIONS})
  set(search "")
  if(given_CERTIFY)
    set(certificate "${folder}/${name}.certificate.json")
    set(search COMMAND "${command}" certify "${model}" ${given_OPTIONS} -o "${certificate}")
    set(flags --certificate "${certificate}")
  elseif(DEFINED given_CERTIFICATE)
    get_filename_component(certificate "${given_CERTIFICATE}" ABSOLUTE)
    list(APPEND inputs "${certificate}")
    list(APPEND flags --certificate "${certificate}")
  endif()

  add_custom_command(OUTPUT "${folder}/${name}.c" ${search}
    COMMAND "${command}" export "${model}" ${flags} --c "${folder}/${name}.c"
    DEPENDS ${inputs} WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Exporting ${model}" VERBATIM)
  string(TOUPPER "${name}" capitals)
  file(CONFIGURE OUTPUT "${folder}/${name}.h" CONTENT
       "#define ${capitals}_DECLARATIONS_ONLY\n#include \"${name}.c\"\n")

  # A target of its own lets TARGET be one from another directory.
  add_custom_target(${target}_${name}_export DEPENDS "${folder}/${name}.c")
  if(TARGET hycert_host)
    add_dependencies(${target}_${name}_export hycert_host)
  endif()
  add_dependencies(${target} ${target}_${name}_export)
  target_sources(${target} PRIVATE "${folder}/${name}.c")
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
endfunction()
