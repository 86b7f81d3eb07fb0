# Writes ${page}.gz from cueseek.1.in and the help of ${program}.
function(output_of variable)
  execute_process(COMMAND ${program} ${ARGN} OUTPUT_VARIABLE text
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

output_of(release --version)
output_of(overview --help)
string(REGEX MATCHALL "\n  [a-z]+ +[A-Z]" rows "${overview}")
set(commands "")
foreach(row IN LISTS rows)
  string(REGEX MATCH "[a-z]+" name "${row}")
  output_of(help ${name} --help)
  string(REPLACE "\\" "\\e" help "${help}")
  string(REPLACE "-" "\\-" help "${help}")
  string(REPLACE "'" "\\(aq" help "${help}")
  string(REPLACE "\n." "\n\\&." help "${help}")
  string(APPEND commands ".SS ${name}\n.nf\n${help}\n.fi\n")
endforeach()

configure_file(${CMAKE_CURRENT_LIST_DIR}/cueseek.1.in ${page} @ONLY)
execute_process(COMMAND gzip -9 --no-name --force ${page} COMMAND_ERROR_IS_FATAL ANY)
