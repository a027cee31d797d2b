% Writes the octave-* files into the current folder.
pkg load control
save_header_format_string('# Created by Octave');
A = [0 1; -2 -0.5]; B = [0; 1]; C = [3 -1]; D = 0;
note = 'ignored'; cells = {1, 'two'}; record.A = 7; wave = exp(1i * (1:40)); deep = ones(2, 2, 2, 2);
save('-v6', 'octave-plain.mat', 'note', 'A', 'cells', 'B', 'record', 'C', 'D');
save('-v7', 'octave-compressed.mat', 'note', 'A', 'cells', 'B', 'record', 'C', 'wave', 'deep');
save('-v4', 'octave-level-4.mat', 'A', 'B', 'C');
save('-text', 'octave-text.mat', 'A', 'B', 'C');
save('-v7', 'octave-struct.mat', 'record');
sys = ss(A, B, C, D);
save('-v7', 'octave-object.mat', 'sys');

function write_json(name, value)
  file = fopen(name, 'w');
  fputs(file, jsonencode(value));
  fclose(file);
end

write_json('octave-system.json', struct('A', A, 'B', B, 'C', C, 'D', D));

% In a struct array, each element has every field.
parts(1).name = 'plant';
parts(1).modes = struct('A', A, 'B', B, 'C', C);
parts(2).name = 'lag';
parts(2).num = 2;
parts(2).den = [1 4];
parts(2).machine.states = {'on'};
parts(2).machine.transitions = struct('from', 'on', 'input', {0, 1}, 'to', 'on', 'output', {0, 1});
parts(3).name = 'twin';
parts(3).like = 'plant';
network.format = 'hycert-model/1';
network.subsystems = parts;
network.connections = struct('from', {'d', 'plant.y', 'lag.y'}, 'to', {'plant.w', 'lag.w', 'z'});
network.connections(2).gain = -1;
network.discrete = struct('inputs', [0 1], 'outputs', 1, 'M', [0 1; 1 0]);
write_json('octave-network.json', network);

stored = struct('A', sparse(A), 'B', logical(B), 'C', int8(C), 'D', single(0));
save('-v7', 'octave-types.mat', '-struct', 'stored');

stored = struct('A', A, 'B', sparse(logical(B)), 'C', C);
save('-v7', 'octave-sparse-logical.mat', '-struct', 'stored');

[num, den, tsam] = tfdata(tf({1, [2 1]; 0, 3}, {[1 1], [1 2]; 1, [1 3]}, 0.1));
save('-v7', 'octave-cells.mat', 'num', 'den', 'tsam');

[a, b, c, d, e, tsam] = dssdata(ss(2), []);
save('-v7', 'octave-static.mat', 'a', 'b', 'c', 'd', 'e', 'tsam');

A = cat(3, [0.5 0.25; 0 0.5], [0 1; -0.125 0]); D = cat(3, 1, 2); Ts = 0.1;
save('-v7', 'octave-modes.mat', 'A', 'B', 'C', 'D', 'Ts');
