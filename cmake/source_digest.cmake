# Run at build time, with SOURCE and OUT: writes the definition of `digest_of_sources`.
file(GLOB_RECURSE paths RELATIVE ${SOURCE} ${SOURCE}/core/*.h ${SOURCE}/core/*.cpp ${SOURCE}/baselines/*.h
     ${SOURCE}/baselines/*.cpp)
foreach(path ${paths})
  file(SHA256 ${SOURCE}/${path} hash)
  string(APPEND hashes ${hash})
endforeach()
string(SHA256 digest "${hashes}")
file(WRITE ${OUT} "namespace nashlag {\nconst char* digest_of_sources() { return \"${digest}\"; }\n}\n")
