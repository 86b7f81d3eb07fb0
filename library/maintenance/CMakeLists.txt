target_sources(cueseek_library PRIVATE
  cue_recovery.cpp
  inspection.cpp
  maintenance_methods.cpp
  repair.cpp)
