#include "experiments/findings/findings.h"
void nashlag::write_findings(Findings, const FindingsOptions&, const Catalog&) {}
