# Has JavaCPP write the JNI code for every class in the package of bindings, and links it.
#
#   UNSADDLE_JAVACPP_JAR  JavaCPP's jar
#   UNSADDLE_JAVA_HOME    a JDK
#   UNSADDLE_OUTPUT       the folder that receives the library
#   UNSADDLE_PLATFORM     JavaCPP's name for the target platform, such as linux-x86_64

function(unsaddle_add_jni_library name kernels)
  string(REGEX REPLACE "-.*" "" system "${UNSADDLE_PLATFORM}")
  if(NOT UNSADDLE_PLATFORM MATCHES "-${UNSADDLE_PROCESSOR}$"
      OR NOT "${system} ${CMAKE_SYSTEM_NAME}" MATCHES "linux Linux|macosx Darwin|windows Windows")
    message(FATAL_ERROR "${CMAKE_CXX_COMPILER} does not build for ${UNSADDLE_PLATFORM}: set CXX.")
  endif()

  set(package org/unsaddle/linalg/internal/jni)
  file(GLOB bindings CONFIGURE_DEPENDS
    "${PROJECT_SOURCE_DIR}/../java/core/src/main/java/${package}/*Bindings.java")
  string(REPLACE "/" "." classes "${package}/*")
  set(work "${PROJECT_BINARY_DIR}/jni")
  set(generated "${work}/jnijavacpp.cpp" "${work}/${name}.cpp")

  add_custom_command(
    OUTPUT ${generated}
    DEPENDS ${bindings} "${UNSADDLE_JAVACPP_JAR}"
    COMMAND "${CMAKE_COMMAND}" -E remove_directory "${work}/classes"
    COMMAND "${UNSADDLE_JAVA_HOME}/bin/javac" -J-XX:TieredStopAtLevel=1 -proc:none -encoding UTF-8
      -cp "${UNSADDLE_JAVACPP_JAR}" -d "${work}/classes" ${bindings}
    COMMAND "${UNSADDLE_JAVA_HOME}/bin/java" -XX:TieredStopAtLevel=1 -jar "${UNSADDLE_JAVACPP_JAR}"
      -cp "${work}/classes" -nocompile -d "${work}" "${classes}"
    COMMENT "Generating the JNI code"
    VERBATIM)

  # FindJNI would also insist on AWT, which a headless JDK lacks.
  file(GLOB machine_header "${UNSADDLE_JAVA_HOME}/include/*/jni_md.h")
  get_filename_component(machine_headers "${machine_header}" DIRECTORY)

  add_library(${name} SHARED ${generated})
  target_include_directories(${name} SYSTEM PRIVATE
    "${UNSADDLE_JAVA_HOME}/include" "${machine_headers}")
  target_compile_options(${name} PRIVATE -O1 -w)
  target_link_libraries(${name} PRIVATE ${kernels} ${CMAKE_DL_LIBS})
  set_target_properties(${name} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${UNSADDLE_OUTPUT}" RUNTIME_OUTPUT_DIRECTORY "${UNSADDLE_OUTPUT}")
  if(WIN32)
    set_target_properties(${name} PROPERTIES PREFIX "")
    target_link_libraries(${name} PRIVATE psapi -static)
  else()
    find_package(Threads REQUIRED)
    target_link_libraries(${name} PRIVATE Threads::Threads)
  endif()
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Only our bindings are exported, not the copy of JavaCPP's own. A missing symbol fails the load.
    file(GENERATE OUTPUT "${work}/exports" CONTENT "{ global: Java_org_unsaddle_*; local: *; };")
    target_link_options(${name} PRIVATE "LINKER:--version-script=${work}/exports" LINKER:-z,now)
  endif()
endfunction()
