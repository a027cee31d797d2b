# A user's firmware for a Cortex-M4F, with hycert's sources in the folder `hycert`.
cmake_minimum_required(VERSION 3.20)
project(firmware C)

set(HC_FLOAT32 ON)
set(HC_CONSENSUS OFF)
set(HC_INTEGER_SIDE OFF)
add_subdirectory(hycert/port/cmake)

set(port "${CMAKE_CURRENT_SOURCE_DIR}/hycert/port")
add_executable(firmware ${port}/images/certify.c ${port}/images/report.c ${port}/bare/bare.c
                        ${port}/cortex-m/cpu.c ${port}/template/board_port.c)
target_include_directories(firmware PRIVATE ${port})
target_compile_definitions(firmware PRIVATE BARE_CLOCK_HZ=25000000)
target_link_libraries(firmware PRIVATE hycert::hycert)
target_link_options(firmware PRIVATE -nostartfiles -L${port} -T${port}/cortex-m/board.ld
                                     -Wl,--gc-sections)
hycert_export_model(firmware hycert/tests/cases/unstable-plant-loop.json)
