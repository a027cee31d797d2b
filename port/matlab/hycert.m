function result = hycert(system, varargin)
%HYCERT Proofs of stability, gain and passivity, by the hycert command.
%   RESULT = HYCERT(SYSTEM) bounds the L2 gain. SYSTEM is an ss or tf object, a matrix as a static
%   gain, a cell array of those as modes, a struct with a model file's keys, or a model file's name.
%
%   RESULT = HYCERT(SUBSYSTEMS, CONNECTIONS) takes a network. SUBSYSTEMS is a struct with a field
%   for each system, and each row of the cell array CONNECTIONS is {from, to} or {from, to, gain}:
%
%       hycert(struct('plant', G, 'pid', K), {'d', 'plant.w', 1; 'plant.y', 'pid.w', -1;
%                                             'pid.y', 'plant.w', 1; 'plant.y', 'z', 1})
%
%   RESULT = HYCERT(..., NAME, VALUE) gives the command's options, as in 'property', 'stability'
%   or 'tighten', true. A cell array repeats an option.
%
%   RESULT has the keys of the command's --json, such as status and gain. RESULT.certified is true
%   only with a proof, and RESULT.certificate then has a certificate file's keys, with the pages of
%   P last. Numbers go to the command and come back exactly.

if ~isempty(varargin) && iscell(varargin{1})
    system = struct('subsystems', {system}, 'connections', varargin(1));
    varargin(1) = [];
end
if mod(numel(varargin), 2) ~= 0 || ~iscellstr(varargin(1:2:end))
    error('hycert:usage', 'hycert: options are pairs of a name and a value');
end
folder = tempname();
mkdir(folder);
cleanup = onCleanup(@() remove_folder(folder));
if ischar(system) || isa(system, 'string')
    model = char(system);
else
    model = fullfile(folder, 'model.json');
    write_text(model, encode(model_of(system), ''));
end
named = find(strcmp(varargin(1:2:end), 'output'), 1, 'last');
if isempty(named)
    varargin = [varargin, {'output', fullfile(folder, 'certificate.json')}];
    named = numel(varargin) / 2;
end
result = run_command(folder, model, varargin);
result.certified = strcmp(result.status, 'certified');
result.certificate = [];
if result.certified
    result.certificate = decode(fileread(char(varargin{2 * named})));
end
end

function result = run_command(folder, model, options)
command = getenv('HYCERT');
beside = fullfile(fileparts(mfilename('fullpath')), '..', '..', 'bin', 'hycert');
if isempty(command) && exist(beside, 'file') == 2
    command = beside;
elseif isempty(command)
    command = 'hycert';
end
words = [{command, 'certify', '--json', model}, flags_of(options)];
words = cellfun(@quote, words, 'UniformOutput', false);
out = fullfile(folder, 'out');
err = fullfile(folder, 'err');
status = system(sprintf('%s < /dev/null > %s 2> %s', strjoin(words, ' '), quote(out), quote(err)));
text = fileread(out);
if isempty(text)
    error('hycert:command', 'hycert ended with %d: %s', status, fileread(err));
end
result = decode(text);
if strcmp(result.status, 'error')
    place = ['^', regexptranslate('escape', folder), '.model\.json(:\d+:\d+)?: '];
    error('hycert:input', 'hycert: %s', regexprep(result.message, place, ''));
end
fprintf(2, '%s', fileread(err)); % warnings, and the log of 'verbose'
end

function flags = flags_of(options)
flags = {};
for k = 1:2:numel(options)
    flag = ['--', strrep(options{k}, '_', '-')];
    for value = as_cell(options{k + 1})
        if isnumeric(value{1})
            flags = [flags, {flag, encode(value{1}, '')}];
        elseif ~islogical(value{1})
            flags = [flags, {flag, char(value{1})}];
        elseif value{1}
            flags = [flags, {flag}];
        end
    end
end
end

function model = model_of(system)
if ~isstruct(system) || ~isfield(system, 'subsystems')
    [model, time] = subsystem_of(system);
    if ~isempty(time)
        model.tsam = time;
    end
    return
end
require_scalar(system);
model = system;
model.format = 'hycert-model/1';
given = system.subsystems;
names = {};
if isstruct(given)
    require_scalar(given);
    names = fieldnames(given);
    given = struct2cell(given);
end
[model.subsystems, times] = cellfun(@subsystem_of, given(:)', 'UniformOutput', false);
for k = 1:numel(names)
    model.subsystems{k}.name = names{k};
end
if isfield(model, 'connections') && iscell(model.connections)
    keys = {'from', 'to', 'gain'};
    if ~any(size(model.connections, 2) == [2, 3])
        error('hycert:usage', 'hycert: each row of connections is {from, to} or {from, to, gain}');
    end
    model.connections = cell2struct(model.connections, keys(1:size(model.connections, 2)), 2);
end
model = settle_time(model, times);
end

% Beside a continuous subsystem, a discrete one is digital. Bare matrices are in the network's time,
% which as in a file is continuous unless it is stated.
function model = settle_time(model, times)
is_continuous = any(cellfun(@has_states, model.subsystems) & cellfun(@isempty, times));
for key = {'time', 'Ts', 'dt'}
    if isfield(model, key{1})
        is_continuous = isequal(model.(key{1}), 0) || isequal(model.(key{1}), 'continuous');
    end
end
stated = [times{:}];
if is_continuous || any(stated == 0)
    for k = find(cellfun(@any, times))
        if ~isfield(model.subsystems{k}, 'Ts')
            model.subsystems{k}.Ts = times{k};
        end
    end
    stated = stated(stated == 0);
end
if ~isempty(stated)
    model.tsam = common_time(stated); % the command compares it with what is stated
end
end

function time = common_time(times)
time = unique(times);
if numel(time) > 1 && all(time ~= 0)
    time = time(time ~= -1);
end
if numel(time) > 1
    error('hycert:input', 'hycert: the systems have different sample times: %s', mat2str(time));
end
end

function answer = has_states(keys)
if isfield(keys, 'modes')
    answer = any(cellfun(@has_states, keys.modes));
else
    answer = any(isfield(keys, {'A', 'file'})) || (isfield(keys, 'den') && has_degree(keys.den));
end
end

function answer = has_degree(den)
if iscell(den)
    answer = any(cellfun(@has_degree, den(:)));
else
    answer = numel(den) > 1;
end
end

% A subsystem's keys, and its sample time if its objects state one.
function [keys, time] = subsystem_of(system)
if iscell(system)
    system = struct('modes', {system});
end
[keys, time] = mode_of(system);
if isfield(keys, 'modes')
    [keys.modes, times] = cellfun(@mode_of, as_cell(keys.modes), 'UniformOutput', false);
    time = common_time([times{:}]);
end
if isfield(keys, 'file') && ~strncmp(keys.file, '/', 1) % the model's folder is a temporary one
    keys.file = fullfile(pwd(), keys.file);
end
end

function [keys, time] = mode_of(system)
time = [];
if isstruct(system)
    require_scalar(system);
    keys = system;
    return
end
if isnumeric(system)
    keys = struct('D', system);
    return
end
if ~any(strcmp(class(system), {'ss', 'tf'}))
    error('hycert:input', ['hycert: %s is not ss or tf. If it can be converted, do that first, ', ...
                           'since it may round.'], class(system));
end
if ~exist('OCTAVE_VERSION', 'builtin') && (ndims(system) > 2 || hasdelay(system))
    error('hycert:input', 'hycert: a system has delays, or is an array of systems');
end
if isa(system, 'ss')
    [A, B, C, D, E, time] = dssdata(system);
    keys = struct('A', A, 'B', B, 'C', C, 'D', D, 'E', E);
    unused = [structfun(@isempty, rmfield(keys, 'E')); isequal(E, eye(size(A)))];
    names = fieldnames(keys);
    keys = rmfield(keys, names(unused));
else
    [num, den, time] = tfdata(system);
    if numel(num) == 1
        keys = struct('num', num, 'den', den);
    else
        keys = struct('num', {num2cell(num, 2)}, 'den', {num2cell(den, 2)});
        keys = structfun(@(rows) cellfun(@as_lists, rows, 'UniformOutput', false), keys, ...
                         'UniformOutput', false);
    end
end
if time == -2 || (time == 0 && ~has_states(keys)) % a static gain fits either kind of time
    time = [];
end
end

function lists = as_lists(polynomials)
lists = polynomials;
single = cellfun(@isscalar, polynomials);
lists(single) = num2cell(polynomials(single));
end

function require_scalar(value)
if ~isscalar(value)
    error('hycert:usage', ['hycert: this is an array of structs. In struct(...), a cell array ', ...
                           'needs a second pair of braces.']);
end
end

function list = as_cell(value)
if iscell(value)
    list = value(:)';
elseif isstruct(value)
    list = num2cell(value(:)');
else
    list = {value};
end
end

% JSON, with 17 digits. Under the key of a matrix, a vector keeps its shape.
function text = encode(value, key)
if ischar(value) || isa(value, 'string')
    text = jsonencode(char(value));
elseif iscell(value) || (isstruct(value) && ~isscalar(value))
    items = cellfun(@(item) encode(item, ''), as_cell(value), 'UniformOutput', false);
    text = ['[', strjoin(items, ','), ']'];
elseif isstruct(value)
    items = cellfun(@(name) ['"', name, '":', encode(value.(name), name)], fieldnames(value)', ...
                    'UniformOutput', false);
    text = ['{', strjoin(items, ','), '}'];
elseif ~(isnumeric(value) || islogical(value)) || ~isreal(value) || ~ismatrix(value) || ...
       any(full(double(value(:))) ~= value(:))
    error('hycert:input', 'hycert: "%s" must be a real matrix of doubles', key);
else
    is_matrix = any(strcmp(key, {'A', 'B', 'C', 'D', 'E', 'M', 'gain', 'supply'}));
    text = encode_numbers(value, is_matrix);
end
end

function text = encode_numbers(value, is_matrix)
numbers = full(double(value));
if isempty(value)
    text = '[]';
elseif isscalar(value) && islogical(value) && ~is_matrix
    text = mat2str(value);
elseif isscalar(value)
    text = sprintf('%.17g', numbers);
elseif isvector(value) && ~is_matrix
    text = ['[', sprintf('%.17g,', numbers), ']']; % the command takes a last comma
else
    text = ['[', sprintf(['[', repmat('%.17g,', 1, size(value, 2)), '],'], numbers.'), ']'];
end
end

% jsondecode may be off in the last digits, so here it reads only strings.
function value = decode(text)
tokens = regexp(text, '"[^"\\]*(\\.[^"\\]*)*"|\[[-+.\deE,\s]*\]|[\[\]{}]|[-+.\w]+', 'match');
value = decode_value(tokens, 1);
end

% A list of numbers is a row, of rows a matrix, of matrices an array, and of all else a cell array.
% `depth` counts the lists around the numbers.
function [value, next, depth] = decode_value(tokens, at)
token = tokens{at};
next = at + 1;
depth = 0;
if token(1) == '"'
    value = jsondecode(token);
elseif strcmp(token, '{')
    value = struct();
    while ~strcmp(tokens{next}, '}')
        name = jsondecode(tokens{next});
        [value.(name), next] = decode_value(tokens, next + 1);
    end
    next = next + 1;
elseif strcmp(token, '[')
    [value, next, depth] = decode_list(tokens, next);
elseif token(1) == '['
    value = sscanf(strrep(token(2:end - 1), ',', ' '), '%f').';
    depth = 1;
elseif any(strcmp(token, {'true', 'false'}))
    value = token(1) == 't';
else
    value = sscanf(token, '%f'); % empty for null
end
end

function [value, next, depth] = decode_list(tokens, next)
value = {};
depths = [];
while ~strcmp(tokens{next}, ']')
    [value{end + 1}, next, depths(end + 1)] = decode_value(tokens, next);
end
next = next + 1;
depth = 0;
is_even = all(cellfun(@(item) isequal(size(item), size(value{1})), value));
if is_even && (all(depths == 1) || all(depths == 2))
    depth = depths(1) + 1;
    value = cat(2 * depths(1) - 1, value{:});
end
end

function word = quote(word)
word = ['''', strrep(word, '''', '''\'''''), ''''];
end

function write_text(path, text)
file = fopen(path, 'w');
if file < 0 || fprintf(file, '%s', text) < numel(text) || fclose(file) ~= 0
    error('hycert:command', 'hycert: cannot write %s', path);
end
end

function remove_folder(folder)
for name = {'model.json', 'certificate.json', 'out', 'err'}
    if exist(fullfile(folder, name{1}), 'file')
        delete(fullfile(folder, name{1}));
    end
end
rmdir(folder);
end
