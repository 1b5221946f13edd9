/** The built-in models by name. */
@NullMarked
package org.unsaddle.model.internal.catalog;

import org.jspecify.annotations.NullMarked;
