% hycert.m, on systems whose gains are known in closed form.
pkg load control

function result = assert_gain(gain, varargin)
  result = hycert(varargin{:});
  assert(result.certified);
  assert(result.gain >= gain && result.gain <= 1.002 * gain, sprintf('%g for %g', result.gain, gain));
end

function assert_refused(words, varargin)
  try
    hycert(varargin{:});
  catch fault
    assert(~isempty(strfind(fault.message, words)), fault.message);
    return
  end
  error('it was not refused with "%s"', words);
end

loop = {'d', 'plant.w', 1; 'plant.y', 'gain.w', -1; 'gain.y', 'plant.w', 1; 'plant.y', 'z', 1};

% The forms of one system.
assert_gain(2, tf(4, [1 2]));
assert_gain(5, tf({3, 4}, {[1 1], [1 1]}));
assert_gain(5, tf({3; 4}, {[1 1]; 1}));
assert_gain(5, ss(-eye(2), [3; 4], eye(2), [0; 0]));
assert_gain(5, ss([3 4]));
assert_gain(5, [3 4]);
assert_gain(2, dss(1, 2, 1, 0, -1));
assert_gain(3, struct('A', sparse(-1), 'B', true, 'C', int8(3)));

% The pole 0.5 is stable only in discrete time.
assert_gain(2, tf(1, [1 -0.5], 0.01));
assert_gain(2, ss(0.5, 1, 1, 0, -1));
assert_gain(4, filt([1 1], [1 -0.5], 1));
result = hycert(tf(1, [1 -0.5]));
assert(~result.certified && strcmp(result.status, 'not-certified') && isempty(result.certificate));
assert_refused('different sample times', {tf(1, [1 0.5]), tf(1, [1 0.5], 1)});
assert_refused('different sample times', struct('plant', tf(1, [1 0], 1), 'gain', tf(1, [4 0], 2)), loop);

% Modes and networks.
assert_gain(1, {tf(1, [1 1]), tf(1, [1 2])});
assert_gain(0.5, struct('plant', tf(1, [1 -1]), 'gain', tf(3)), loop, 'merge', 'plant,gain');
assert_gain(1, struct('plant', tf(1, [1 -0.5], 0.1), 'gain', ss(0.5)), loop, 'merge', {'plant,gain'});
sector = struct('contract', struct('sector', [0 1]));
result = hycert(struct('plant', {{tf(1, [1 1]), tf(1, [1 2])}}, 'gain', sector), loop, ...
                'property', 'stability', 'tighten', false, 'max_iterations', 1000);
assert(result.certified && result.certificate.subsystems{2}.scale > 0);

% A task that holds -0.5 y for 0.1 leaves the lag the gain 1 / 1.5 at frequency 0.
result = hycert(struct('plant', tf(1, [1 1]), 'gain', struct('D', 0.5, 'Ts', 0.1)), loop);
assert(strcmp(result.proof, 'sampled') && result.gain >= 1 / 1.5 && result.gain < 0.7);

% The model that the command gets, as a stand-in for it says it back.
function text = written(varargin)
  [command, stand_in] = deal(getenv('HYCERT'), tempname());
  file = fopen(stand_in, 'w');
  fprintf(file, '#!/bin/sh\ncp "$3" "$0.json"\necho ''{"status": "limit"}''\n');
  fclose(file);
  system(['chmod +x ', stand_in]);
  setenv('HYCERT', stand_in);
  hycert(varargin{:});
  setenv('HYCERT', command);
  text = fileread([stand_in, '.json']);
  delete(stand_in, [stand_in, '.json']);
end

% Beside a continuous system, a discrete one is digital.
text = written(struct('plant', tf(1, [1 1]), 'gain', tf(1, [1 0], 0.5)), loop);
assert(regexp(text, '"name":"gain","Ts":0.5}.*"tsam":0}') > 0);

% No digit is lost on the way in.
numbers = [1 - eps / 2, 0.1 + 0.2, 1e-300, 5e-324];
text = regexp(written(ss(-1, numbers, 1, zeros(1, 4))), '"B":\[\[(.*?),\]', 'tokens'){1}{1};
assert(isequal(sscanf(text, '%f,')', numbers));
assert_gain(1e-20, ss(-1, 1e-20, 1, 0));

% The certificate is arrays that prove it, with the very numbers of its file.
A = [-1 2; 0 -3]; B = [0; 1]; C = [1 0];
path = [tempname(), ' it''s $HOME.json'];
result = assert_gain(2 / 3, ss(A, B, C, 0), 'output', path);
numbers = str2double(regexp(fileread(path), '-?\d[\d.]*(e[-+]?\d+)?(?=[],])', 'match'));
unlink(path);
part = result.certificate.subsystems{1};
assert(isequal(numbers, [result.gain, part.P(:)', part.S(:)']));
assert(max(eig([A' * part.P + part.P * A + C' * C, part.P * B; B' * part.P, -result.gain ^ 2])) < 0);
result = hycert(fullfile(fileparts(mfilename('fullpath')), '../cases/deadline-2.json'));
assert(size(result.certificate.subsystems{1}.P, 3) == 3);

% Mistakes are named.
assert_refused('--tihgten', tf(1, [1 1]), 'tihgten', true);
assert_refused('pairs', tf(1, [1 1]), 'tighten');
assert_refused('real matrix', struct('A', -1 + 1i, 'B', 1, 'C', 1));
assert_refused('hycert: num: expected a proper', tf([1 0 0], [1 1]));
assert_refused('frd', frd(tf(1, [1 1]), 1));
assert_refused('second pair of braces', struct('plant', {tf(1, [1 1]), tf(1, [1 2])}), loop);
disp('hycert.m: all passed');
