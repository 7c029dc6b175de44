"""Tries something in a copy of this process, which is far quicker than setting the stage again."""

import gc
import os
import pickle


def apart(function, *arguments):
    reading, writing = os.pipe()
    if child := os.fork():
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            result = pickle.load(pipe)
        os.waitpid(child, 0)
        if isinstance(result, Exception):
            raise result
        return result
    try:
        gc.disable()  # a collection would copy every page
        try:
            result = function(*arguments)
        except Exception as error:
            error.add_note(f"with {arguments}")
            result = error
        os.write(writing, pickle.dumps(result))
    finally:
        os._exit(0)
