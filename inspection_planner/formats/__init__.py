"""Files in and out, a module a format, over three shared layers: text, document and fields."""
