#include "nashlag/program.h"

int main(int argc, char** argv) { return nashlag::run_program(argc, argv); }
