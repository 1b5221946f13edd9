/**
 * The unchecked entry points of the native kernels. The build hands every class named *Bindings to
 * JavaCPP, with nothing but JavaCPP on the class path. Arguments are numbers and arrays, never a
 * Pointer or Buffer, as JavaCPP's start-up code does not run. An array may be null where C++
 * allows.
 */
@NullUnmarked
package org.unsaddle.linalg.internal.jni;

import org.jspecify.annotations.NullUnmarked;
