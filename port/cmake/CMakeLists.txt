# hycert for add_subdirectory and FetchContent. docs/cmake.md describes it.
cmake_minimum_required(VERSION 3.20)

get_filename_component(root "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)

# Sets `variable` to the text of one of the project's files, on which the configuration depends.
function(hycert_read variable path)
  file(READ "${root}/${path}" text)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${root}/${path}")
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# Sets `variable` to the sources in one of the Makefile's lists of folders.
function(hycert_list_sources variable list_name)
  hycert_read(makefile Makefile)
  string(REPLACE "\\\n" " " makefile "${makefile}")
  if(NOT makefile MATCHES "\n${list_name} := ([a-z_ ]+)\n")
    message(FATAL_ERROR "hycert's Makefile has no plain list ${list_name}")
  endif()
  string(REGEX MATCHALL "[a-z_]+" patterns "${CMAKE_MATCH_1}")
  list(TRANSFORM patterns REPLACE ".+" "${root}/src/\\0/*.c")
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

function(hycert_configure target)
  target_include_directories(${target} PRIVATE "${root}/src" "${root}/port")
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE
    "$<$<C_COMPILER_ID:GNU,Clang,AppleClang>:-fno-math-errno;-ffunction-sections;-fdata-sections>")
endfunction()

hycert_read(header include/hycert/status.h)
string(REGEX MATCH "HC_VERSION \"([0-9.]+)" version "${header}")
project(hycert VERSION ${CMAKE_MATCH_1} LANGUAGES C)

hycert_list_sources(core_sources CORE_FOLDERS)
add_library(hycert STATIC ${core_sources})
add_library(hycert::hycert ALIAS hycert)
hycert_configure(hycert)
target_include_directories(hycert PUBLIC "${root}/include")
target_link_libraries(hycert PUBLIC $<$<C_COMPILER_ID:GNU,Clang>:m>)

# Each switch of the library is an option. The user's sources see them too, since an exported
# workspace's size depends on HC_FLOAT32.
hycert_read(config src/base/config.h)
string(REGEX MATCHALL "HC_[A-Z_]+ 1\n" features "${config}")
list(TRANSFORM features REPLACE " 1\n" "")
option(HC_FLOAT32 "hycert: search in single precision" OFF)
foreach(feature IN LISTS features)
  option(${feature} "hycert: a feature that firmware can leave out; see docs/porting.md" ON)
endforeach()
foreach(switch HC_FLOAT32 ${features})
  target_compile_definitions(hycert PUBLIC ${switch}=$<BOOL:${${switch}}>)
endforeach()

file(GLOB port_sources CONFIGURE_DEPENDS "${root}/port/posix/*.c")
file(GLOB memory_sources CONFIGURE_DEPENDS "${root}/port/posix/*memory.c")
list(REMOVE_ITEM port_sources ${memory_sources})
option(HYCERT_POSIX_PORT "hycert: add the clock, log and threads of hycert/posix.h" ${UNIX})
if(HYCERT_POSIX_PORT)
  find_package(Threads REQUIRED)
  target_sources(hycert PRIVATE ${port_sources})
  target_link_libraries(hycert PUBLIC Threads::Threads)
endif()

# Built on its own, this project makes the command too. That is how another project gets one.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR AND HYCERT_POSIX_PORT)
  hycert_list_sources(host_sources HOST_FOLDERS)
  file(GLOB command_sources CONFIGURE_DEPENDS "${root}/src/cli/*.c")
  add_executable(hycert_command ${command_sources} ${host_sources} ${memory_sources})
  hycert_configure(hycert_command)
  target_link_libraries(hycert_command PRIVATE hycert)
  set_target_properties(hycert_command PROPERTIES OUTPUT_NAME hycert
                        RUNTIME_OUTPUT_DIRECTORY "$<1:${CMAKE_BINARY_DIR}>")
endif()

set(HYCERT_COMMAND "" CACHE FILEPATH "hycert: the command that exports models; empty to build one")
set(HYCERT_HOST_COMPILER cc CACHE STRING "hycert: the C compiler that builds that command")
set(HYCERT_HOST_FLAGS -O2 CACHE STRING "hycert: the flags of that compiler")
if(HYCERT_COMMAND)
  execute_process(COMMAND "${HYCERT_COMMAND}" --version OUTPUT_VARIABLE answer
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT answer STREQUAL "hycert ${PROJECT_VERSION}")
    message(FATAL_ERROR "Exported sizes hold for one version, and HYCERT_COMMAND "
                        "(${HYCERT_COMMAND}) is not hycert ${PROJECT_VERSION}")
  endif()
  set_target_properties(hycert PROPERTIES HYCERT_COMMAND "${HYCERT_COMMAND}")
else()
  # It runs on the host and has every feature, whatever the toolchain and the switches are here.
  include(ExternalProject)
  set(host_folder "${CMAKE_CURRENT_BINARY_DIR}/host")
  ExternalProject_Add(hycert_host
    SOURCE_DIR "${CMAKE_CURRENT_SOURCE_DIR}" BINARY_DIR "${host_folder}" PREFIX "${host_folder}-steps"
    CMAKE_ARGS "-DCMAKE_C_COMPILER=${HYCERT_HOST_COMPILER}" -DCMAKE_TOOLCHAIN_FILE=
               "-DCMAKE_C_FLAGS=${HYCERT_HOST_FLAGS}" -DCMAKE_EXE_LINKER_FLAGS= -DCMAKE_BUILD_TYPE=
    BUILD_ALWAYS ON BUILD_BYPRODUCTS "${host_folder}/hycert" INSTALL_COMMAND "" EXCLUDE_FROM_ALL ON)
  set_target_properties(hycert PROPERTIES HYCERT_COMMAND "${host_folder}/hycert")
endif()

include("${CMAKE_CURRENT_LIST_DIR}/hycert-export.cmake")
