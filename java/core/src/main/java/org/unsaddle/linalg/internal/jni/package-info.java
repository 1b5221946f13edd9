/**
 * The unchecked entry points of the native kernels. The build hands every class named *Bindings to
 * JavaCPP, with nothing but JavaCPP on the class path. Any array may be null where C++ allows it.
 */
@NullUnmarked
package org.unsaddle.linalg.internal.jni;

import org.jspecify.annotations.NullUnmarked;
