# A user's program, with hycert from a tarball if one is named, and else from an installed package.
cmake_minimum_required(VERSION 3.24)
project(user C CXX)

if(TARBALL)
  include(FetchContent)
  set(HC_FLOAT32 ON)
  set(HC_CONSENSUS OFF)
  FetchContent_Declare(hycert URL "${TARBALL}" SOURCE_SUBDIR port/cmake)
  FetchContent_MakeAvailable(hycert)
else()
  find_package(hycert REQUIRED)
endif()

add_executable(user user.cpp)
target_link_libraries(user PRIVATE hycert::hycert)
hycert_export_model(user lag.json NAME lag CERTIFY OPTIONS --tol 0.01)
