"""The names that compiled modules import.

Users keep such modules, so every name here has to stay where it is. The code behind the names is free to move.
"""

from modc.runtime.earlier_releases.addresses import forward_old_addresses

forward_old_addresses()
