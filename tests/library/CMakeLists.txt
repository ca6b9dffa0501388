# A user's project, built against an installed mmpar.
cmake_minimum_required(VERSION 3.18)
project(two_simulations C)
find_package(mmpar REQUIRED)
add_executable(two_simulations two_simulations.c)
target_link_libraries(two_simulations PRIVATE mmpar::mmpar m)
