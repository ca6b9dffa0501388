# Run by CTest when it ends. Lists the tests that pytest or cmocka skipped, in any suite.

# CTest has not yet given its log the final name, and a run that was killed leaves an older one.
file(GLOB logs Testing/Temporary/LastTest.log.tmp*)
foreach(log ${logs})
  if(NOT newest OR ${log} IS_NEWER_THAN "${newest}")
    set(newest ${log})
  endif()
endforeach()
if(newest)
  file(STRINGS ${newest} skipped REGEX "^(SKIPPED |.  SKIPPED . [^0-9])")
  list(REMOVE_DUPLICATES skipped)
  foreach(line IN LISTS skipped)
    message("${line}")
  endforeach()
endif()
