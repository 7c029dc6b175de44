class Uart:
    def __init__(self):
        self.waiting = bytearray()
        self.written = []

    def any(self):
        return len(self.waiting)

    def read(self, count):
        data = bytes(self.waiting[:count])
        del self.waiting[:count]
        return data or None

    def write(self, data):
        self.written.append(data)
