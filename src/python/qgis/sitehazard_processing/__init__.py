"""The QGIS plug-in. Its zip holds the sitehazard package too, as a folder of this one."""


def classFactory(_interface: object) -> object:
    from .provider import Plugin

    return Plugin()
