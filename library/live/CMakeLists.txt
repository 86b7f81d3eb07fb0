target_sources(cueseek_library PRIVATE
  announcer.cpp
  appends.cpp
  cue_intake.cpp
  event_id.cpp
  event_log.cpp
  follower.cpp
  live_methods.cpp
  live_texts.cpp
  subscription.cpp)
