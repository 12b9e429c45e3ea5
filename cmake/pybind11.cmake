# The interpreter's own pybind11, if it has one, is the one that is sure to know it. `-m pybind11 --cmakedir` would
# quote the path for a shell.
execute_process(COMMAND "${Python_EXECUTABLE}" -c
                "import os, sys, pybind11; sys.stdout.buffer.write(os.fsencode(pybind11.get_cmake_dir()))"
                OUTPUT_VARIABLE own_pybind11 ERROR_QUIET)
if(own_pybind11)
  set(pybind11_DIR "${own_pybind11}")
endif()
find_package(pybind11 2.10 CONFIG REQUIRED)
