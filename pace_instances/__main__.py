from pathlib import Path

from acsep.write.pace import format_graph
from pace_instances import instances

for name, graph, width, reason in instances():
    text = format_graph(graph, [f"treewidth {width}: {reason}"])
    Path(__file__).with_name(f"{name}.gr").write_text(text)
