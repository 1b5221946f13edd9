/** Built-in objectives on data, starting from {@link org.unsaddle.model.Models}. */
@NullMarked
package org.unsaddle.model;

import org.jspecify.annotations.NullMarked;
