cueseek_layer(server SOURCES json_output.cpp json_writer.cpp names.cpp problem.cpp text.cpp)
