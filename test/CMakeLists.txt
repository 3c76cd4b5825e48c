add_subdirectory(support)
add_subdirectory(fuzz)
add_subdirectory(tool)
add_subdirectory(rewrite)

foreach(language c c++)
  add_test(NAME RandomPrograms.${language} COMMAND unrecurse-fuzz --tool $<TARGET_FILE:unrecurse>
           --language ${language} --seed 1 --programs 2 --functions 12 --at-least 80 -j 1)
endforeach()
add_subdirectory(bench)
