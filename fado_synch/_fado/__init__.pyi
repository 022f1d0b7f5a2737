from .adapter import read_fado_object as read_fado_object
from .adapter import write_fado_object as write_fado_object
from .errors import IncompleteAutomaton as IncompleteAutomaton
from .sampler import fill_from_fado as fill_from_fado
